#include "core/rules/combinator.h"

#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "core/runtime/library.h"
#include "core/support/suggest.h"
#include "core/syntax/purify.h"
#include "core/syntax/scope.h"

bool is_combinator_name(Name name) {
    ucs4_t first;
    u8_mbtouc(&first, (const uint8_t *)name, strlen(name));
    return uc_is_general_category(first, UC_UPPERCASE_LETTER);
}

typedef struct {
    const Source *source;
    Strings parameters;
    Scope scope;     // the parameters, and the names that `let` binds
    uint32_t values; // the parameters that the body uses as a value, reads, and assigns
    uint32_t read;
    uint32_t assigned;
} Definition;

static uint32_t parameter_bit(const Definition *definition, Name name) {
    long position = strings_find(&definition->parameters, name);
    return position < 0 ? 0 : UINT32_C(1) << position;
}

// No one can write these names, so they capture nothing.
static Name accessor_name(Name reference, TermKind access) {
    return name_of(string_format(access == TERM_GET ? "!%s" : "%s:=", reference));
}

static const Term *resolve(Definition *definition, const Term *term);

static const Term *resolve_child(const Term *parent, size_t position, void *data) {
    Definition *definition = data;
    scope_enter_child(&definition->scope, parent, position);
    const Term *child = resolve(definition, term_child(parent, position));
    scope_leave_child(&definition->scope, parent, position);
    return child;
}

static const Term *resolve_name(Definition *definition, const Term *variable) {
    Name name = variable->variable.name;
    long index = scope_index(&definition->scope, name);
    if (index >= (long)(definition->scope.names.count - definition->parameters.count))
        definition->values |= parameter_bit(definition, name);
    if (index >= 0)
        return variable;
    if (library_find(name))
        return term_constant((Value)library_find(name));
    if (is_combinator_name(name))
        return variable; // for naming.c
    fail_at(definition->source, variable->offset,
            "unbound variable `%s`: it is neither a parameter nor a host function%s", name,
            suggest(name, &definition->scope.names));
}

static const Term *resolve_access(Definition *definition, const Term *access) {
    Name name = access->get.reference->name;
    uint32_t parameter = parameter_bit(definition, name);
    if (!parameter)
        return term_map(access, resolve_child, definition);
    *(access->kind == TERM_GET ? &definition->read : &definition->assigned) |= parameter;
    return term_apply(term_variable(accessor_name(name, access->kind)),
                      access->kind == TERM_GET ? term_constant(VALUE_NIL)
                                               : resolve(definition, access->set.value));
}

// The body with the names of host functions as constants.
static const Term *resolve(Definition *definition, const Term *term) {
    switch (term->kind) {
    case TERM_VARIABLE:
        return resolve_name(definition, term);
    case TERM_GET:
    case TERM_SET:
        return resolve_access(definition, term);
    case TERM_LAMBDA:
    case TERM_LETREC:
    case TERM_ESCAPE:
        fail_at(definition->source, term->offset,
                "a combinator's body only applies functions, and makes none: write `\\`, `let rec` "
                "or `escape` in the rule's result, and pass it as an operand");
    default:
        return term_map(term, resolve_child, definition);
    }
}

static const Term *read_parameters(Definition *definition, const Term *term) {
    for (; term->kind == TERM_LAMBDA; term = term->lambda.body) {
        Name parameter = term->lambda.parameter;
        if (parameter_bit(definition, parameter))
            fail_at(definition->source, term->offset, "the parameter `%s` is named twice",
                    parameter);
        if (definition->parameters.count == MAX_PARAMETERS)
            fail_at(definition->source, term->offset, "a combinator has at most %d parameters",
                    MAX_PARAMETERS);
        vector_push(&definition->parameters, parameter);
        scope_push(&definition->scope, parameter);
    }
    return term;
}

// The parameters of the definition, in which a reference is its accessors.
static Strings lower_parameters(const Definition *definition, Combinator *combinator) {
    Place place = combinator->place;
    Strings lowered = {0};
    for (size_t i = 0; i < definition->parameters.count; i++) {
        Name name = definition->parameters.items[i];
        bool read = definition->read >> i & 1;
        bool assigned = definition->assigned >> i & 1;
        if ((read || assigned) &&
            (definition->values >> i & 1 || i + 1 == definition->parameters.count))
            fail_at(place.source, place.offset,
                    "the parameter `%s` is used as a reference, so it can be neither a value nor "
                    "the last parameter",
                    name);
        if (lowered.count + 1 + (read && assigned) > MAX_PARAMETERS)
            fail_at(place.source, place.offset,
                    "a combinator has at most %d parameters, and a reference that it both reads "
                    "and assigns is two",
                    MAX_PARAMETERS);
        combinator->pairs |= (uint32_t)(read && assigned) << lowered.count;
        combinator->getters |= (uint32_t)read << lowered.count;
        if (read || !assigned)
            vector_push(&lowered, read ? accessor_name(name, TERM_GET) : name);
        combinator->setters |= (uint32_t)assigned << lowered.count;
        if (assigned)
            vector_push(&lowered, accessor_name(name, TERM_SET));
    }
    return lowered;
}

void combinator_set_definition(Combinator *combinator, const Term *function) {
    combinator->definition = purify(function, NATIVE_ALL);
    for (combinator->body = combinator->definition; combinator->body->kind == TERM_LAMBDA;)
        combinator->body = combinator->body->lambda.body;
}

static Combinator *combinator_new(Name name, const Term *function, Place place) {
    Combinator *combinator = NEW(Combinator, name, place, function);
    Definition definition = {place.source};
    const Term *closed = resolve(&definition, read_parameters(&definition, function));
    Strings parameters = lower_parameters(&definition, combinator);
    for (size_t i = parameters.count; i-- > 0;)
        closed = term_lambda(parameters.items[i], closed);
    combinator_set_definition(combinator, closed);
    combinator->arity = parameters.count;
    return combinator;
}

// Whether two definitions differ in the names of their parameters at most.
static bool same_function(const Term *left, const Term *right, size_t scope) {
    if (left->kind != right->kind)
        return false;
    if (left->kind == TERM_CONSTANT)
        return left->constant == right->constant;
    if (left->kind == TERM_VARIABLE)
        return left->variable.index == right->variable.index &&
               (left->variable.index < scope || left->variable.name == right->variable.name);
    if ((left->kind == TERM_GET || left->kind == TERM_SET) &&
        left->get.reference != right->get.reference)
        return false;
    for (size_t i = 0; i < term_child_count(left); i++)
        if (!same_function(term_child(left, i), term_child(right, i),
                           scope + term_binder_count(left, i)))
            return false;
    return true;
}

static bool same_combinator(const Combinator *one, const Combinator *other) {
    return one->getters == other->getters && one->setters == other->setters &&
           one->pairs == other->pairs && same_function(one->definition, other->definition, 0);
}

void combinator_define(RuleSet *set, Name name, const Term *function, Place place) {
    if (!is_combinator_name(name))
        fail_at(place.source, place.offset,
                "a combinator's name starts with a capital, unlike `%s`", name);
    if (function->kind != TERM_LAMBDA)
        fail_at(place.source, place.offset, "the combinator `%s` needs a parameter", name);
    Combinator *combinator = combinator_new(name, function, place);
    const Combinator *earlier = combinator_named(set, name);
    if (!earlier) {
        map_put(&set->combinator_by_name, name, (intptr_t)combinator);
        combinator->index = set->combinators.count;
        vector_push(&set->combinators, combinator);
    } else if (!same_combinator(earlier, combinator)) {
        // The mistake is more likely in the user's own file than in one that it includes.
        bool blame_earlier =
            earlier->place.source == set->end.source && place.source != set->end.source;
        const Combinator *other = blame_earlier ? combinator : earlier;
        Place blamed = blame_earlier ? earlier->place : place;
        fail_at(blamed.source, blamed.offset, "`%s` is defined differently at %s:%zu, as `%s`",
                name, other->place.source->name,
                source_position(other->place.source, other->place.offset).line,
                combinator_string(other));
    }
}

const Combinator *combinator_named(const RuleSet *set, Name name) {
    return (const Combinator *)map_get(&set->combinator_by_name, name);
}

const Combinator *combinator_require(const RuleSet *set, Name name, Place place, const char *hint) {
    const Combinator *combinator = combinator_named(set, name);
    if (combinator)
        return combinator;
    Strings known = {0};
    for (size_t i = 0; i < set->combinators.count; i++)
        vector_push(&known, set->combinators.items[i]->name);
    fail_at(place.source, place.offset, "unknown combinator `%s`%s", name,
            hint ? hint : suggest(name, &known));
}

const char *combinator_string(const Combinator *combinator) {
    Text text = {0};
    text_add(&text, combinator->name);
    const Term *term = combinator->written;
    for (; term->kind == TERM_LAMBDA; term = term->lambda.body)
        text_format(&text, " %s", term->lambda.parameter);
    text_add(&text, " = ");
    term_print(&text, term);
    return text_string(&text);
}
