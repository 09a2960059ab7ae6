#include "core/rules/combinator.h"

#include <string.h>
#include <unictype.h>
#include <unistr.h>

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
    Scope parameters;
} Definition;

static const Term *resolve(Definition *definition, const Term *term);

static const Term *resolve_child(const Term *parent, size_t position, void *definition) {
    return resolve(definition, term_child(parent, position));
}

static const Term *resolve_name(const Definition *definition, const Term *variable) {
    Name name = variable->variable.name;
    if (scope_index(&definition->parameters, name) >= 0)
        return variable;
    if (host_named(name))
        return term_host(host_named(name)->id);
    if (is_combinator_name(name))
        fail_at(definition->source, variable->offset,
                "a body cannot use another combinator: write out what `%s` does, or pass it as an "
                "operand",
                name);
    fail_at(definition->source, variable->offset,
            "unbound variable `%s`: it is neither a parameter nor a host function%s", name,
            suggest(name, &definition->parameters.names));
}

// The body with the names of host functions as constants.
static const Term *resolve(Definition *definition, const Term *term) {
    if (term->kind == TERM_VARIABLE)
        return resolve_name(definition, term);
    if (term->kind != TERM_CONSTANT && term->kind != TERM_APPLY && term->kind != TERM_IF)
        fail_at(definition->source, term->offset,
                "a combinator's body only applies parameters, host functions and constants, and "
                "may use `if`");
    return term_map(term, resolve_child, definition);
}

static const Term *resolve_function(Definition *definition, const Term *term) {
    if (term->kind != TERM_LAMBDA)
        return resolve(definition, term);
    Name parameter = term->lambda.parameter;
    if (scope_index(&definition->parameters, parameter) >= 0)
        fail_at(definition->source, term->offset, "the parameter `%s` is named twice", parameter);
    if (definition->parameters.names.count == MAX_PARAMETERS)
        fail_at(definition->source, term->offset, "a combinator has at most %d parameters",
                MAX_PARAMETERS);
    scope_push(&definition->parameters, parameter);
    return term_lambda(parameter, resolve_function(definition, term->lambda.body));
}

// Whether two definitions differ in the names of their parameters at most.
static bool same_function(const Term *left, const Term *right) {
    if (left->kind != right->kind)
        return false;
    if (left->kind == TERM_CONSTANT)
        return left->constant == right->constant;
    if (left->kind == TERM_VARIABLE)
        return left->variable.index == right->variable.index;
    for (size_t i = 0; i < term_child_count(left); i++)
        if (!same_function(term_child(left, i), term_child(right, i)))
            return false;
    return true;
}

void combinator_define(RuleSet *set, Name name, const Term *function, Place place) {
    if (!is_combinator_name(name))
        fail_at(place.source, place.offset,
                "a combinator's name starts with a capital, unlike `%s`", name);
    if (function->kind != TERM_LAMBDA)
        fail_at(place.source, place.offset, "the combinator `%s` needs a parameter", name);
    const Term *closed = resolve_function(&(Definition){place.source}, function);
    Combinator *combinator = NEW(Combinator, name, place, purify(closed, NATIVE_IF));
    for (combinator->body = combinator->definition; combinator->body->kind == TERM_LAMBDA;) {
        combinator->body = combinator->body->lambda.body;
        combinator->arity++;
    }

    const Combinator *earlier = combinator_named(set, name);
    if (!earlier) {
        map_put(&set->combinator_by_name, name, (intptr_t)combinator);
        combinator->index = set->combinators.count;
        vector_push(&set->combinators, combinator);
    } else if (!same_function(earlier->definition, combinator->definition)) {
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

const char *combinator_string(const Combinator *combinator) {
    Text text = {0};
    text_add(&text, combinator->name);
    for (const Term *term = combinator->definition; term != combinator->body;
         term = term->lambda.body)
        text_format(&text, " %s", term->lambda.parameter);
    text_add(&text, " = ");
    term_print(&text, combinator->body);
    return text_string(&text);
}
