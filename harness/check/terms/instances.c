// A first walk over the pattern gives each name a type that suits its place, so that an instance
// runs to its end. A second walk fills the metavariables.
#include "harness/check/terms/instances.h"

#include "core/support/map.h"
#include "harness/check/terms/editing.h"
#include "harness/check/terms/random_terms.h"

typedef struct {
    TermGenerator generator;
    const RuleTemplate *template;
    const Term *pattern;    // with a choice for each `any` reference
    Map types;              // of variables, metavariables and references
    Map fillings;           // of metavariables
    const Context *outside; // variables that are bound around the pattern
    const Context *inside;  // and those that the walk has passed, in front of them
    // Whether each filling mentions every variable that it may. Otherwise a rule comes to be tried
    // seldom if it follows others that are more selective.
    bool greedy;
} RuleInstance;

enum { MOST_ARGUMENTS = MAX_RULE_NAMES, TRIES = 20 };

static Type type_for(RuleInstance *instance, const void *name, Type otherwise) {
    if (!map_get(&instance->types, name)) {
        Type type = otherwise ? otherwise : type_random(&instance->generator.random);
        map_put(&instance->types, name, (intptr_t)type);
    }
    return (Type)map_get(&instance->types, name);
}

// The type that is already known for `function` if it gives `wanted`, or NULL.
static Type known_function_type(RuleInstance *instance, const Term *function, Type wanted) {
    int count = 1;
    for (; function->kind == TERM_APPLY; function = function->apply.function)
        count++;
    Type type = NULL;
    if (function->kind == TERM_VARIABLE)
        type = (Type)map_get(&instance->types, function->variable.name);
    else if (function->kind == TERM_CONSTANT && any_host_of(function->constant))
        type = type_of_host(any_host_of(function->constant));
    type = type ? type_instance(type, count, wanted, &instance->generator.random) : NULL;
    while (type && --count > 0)
        type = type_result(type);
    return type;
}

// Of the child at `position` of a construct that has the type `whole`.
static Type type_of_part(RuleInstance *instance, const Term *term, size_t position, Type whole) {
    if (term->kind == TERM_LETREC && position < term->letrec.count)
        return type_for(instance, term_binder(term, position), NULL);
    if (term->kind == TERM_ESCAPE)
        type_for(instance, term->escape.parameter, type_function(whole, "A"));
    if (position > 0)
        return whole;
    if (term->kind == TERM_LET)
        return type_for(instance, term->let.name, NULL);
    if (term->kind == TERM_SEQUENCE)
        return type_random(&instance->generator.random);
    return term->kind == TERM_IF ? "b" : whole;
}

// Returns false if some part cannot have the type that its place wants.
static bool assign_types(RuleInstance *instance, const Term *term, Type wanted) {
    Random *random = &instance->generator.random;
    if (term->kind == TERM_VARIABLE)
        return string_equal(type_for(instance, term->variable.name, wanted), wanted);
    if (term->kind == TERM_CONSTANT && any_host_of(term->constant)) {
        Type signature = type_of_host(any_host_of(term->constant));
        return signature && type_instance(signature, 0, wanted, random);
    }
    if (term->kind == TERM_CONSTANT && is_object(term->constant))
        return type_is_object(wanted);
    if (term->kind == TERM_CONSTANT)
        return *wanted == (is_integer(term->constant) ? 'i' : is_list(term->constant) ? 'L' : 'b');
    if (term->kind == TERM_APPLY) {
        Type function = known_function_type(instance, term->apply.function, wanted);
        function = function ? function : type_function(type_random(random), wanted);
        bool fits = assign_types(instance, term->apply.function, function);
        return assign_types(instance, term->apply.argument, type_parameter(function)) && fits;
    }
    if (term->kind == TERM_LAMBDA && *wanted == '>') {
        type_for(instance, term->lambda.parameter, type_parameter(wanted));
        return assign_types(instance, term->lambda.body, type_result(wanted));
    }
    bool fits = term->kind != TERM_LAMBDA;
    if (term->kind == TERM_GET || term->kind == TERM_SET)
        fits = string_equal(type_for(instance, term->get.reference, wanted), wanted);
    if (term->kind == TERM_LETREC)
        for (size_t i = 0; i < term->letrec.count; i++)
            type_for(instance, term_binder(term, i), type_function("i", wanted));
    for (size_t i = 0; i < term_child_count(term); i++)
        fits &=
            assign_types(instance, term_child(term, i), type_of_part(instance, term, i, wanted));
    return fits;
}

// The type of the whole pattern. Some have none, such as \x. x x, and then the last guess stands.
static Type guess_types(RuleInstance *instance) {
    const Term *body = instance->pattern;
    Strings parameters = {0};
    for (; body->kind == TERM_LAMBDA; body = body->lambda.body)
        vector_push(&parameters, body->lambda.parameter);
    Type type = NULL;
    bool fits = false;
    for (int tries = 0; tries < TRIES && !fits; tries++) {
        instance->types = (Map){0};
        type = type_random(&instance->generator.random);
        fits = assign_types(instance, body, type);
    }
    for (size_t i = parameters.count; i-- > 0;)
        type = type_function(type_for(instance, parameters.items[i], NULL), type);
    return type;
}

static const Term *outer_variable(RuleInstance *instance, Type type) {
    size_t count = 1;
    for (const Context *outer = instance->outside; outer; outer = outer->next)
        count++;
    instance->outside =
        NEW(Context, name_of(string_format("p%zu", count)), type, instance->outside);
    return term_variable(instance->outside->name);
}

// The pattern's variables that `meta` may mention.
static const Context *allowed(const Context *inside, const Metavariable *meta) {
    if (!inside)
        return NULL;
    const Context *rest = allowed(inside->next, meta);
    if (meta->class != META_TERM || strings_find(&meta->excluded, inside->name) >= 0)
        return rest;
    return NEW(Context, inside->name, inside->type, rest);
}

// An abstraction stays one, since a rule for longer applications may otherwise come first.
static const Term *mention_all(const Term *term, const Context *context) {
    if (term->kind == TERM_LAMBDA)
        return term_lambda(term->lambda.parameter, mention_all(term->lambda.body, context));
    const Term *missing = term_constant(VALUE_NIL);
    for (; context; context = context->next)
        if (!term_mentions(term, context->name))
            missing = term_binary(HOST_CONS, term_variable(context->name), missing);
    if (missing->kind == TERM_CONSTANT)
        return term;
    return term_apply(term_host(HOST_HEAD), term_binary(HOST_CONS, term, missing));
}

static const Term *admitted_constant(RuleInstance *instance, Name name, Type type) {
    const Term *constant = random_constant(&instance->generator, type);
    for (int i = 0; i < TRIES && !template_admits(instance->template, name, constant->constant);
         i++)
        constant = random_constant(&instance->generator, "i");
    return constant;
}

static const Term *assignment(RuleInstance *instance, Reference *reference) {
    Type type = type_for(instance, reference, "i");
    return term_set(reference, random_term(&instance->generator, NULL, type, 1));
}

// A `print`, a write to a vector in `context`, or an access to one of the rule's references.
static const Term *visible_effect(RuleInstance *instance, const Context *context) {
    TermGenerator *generator = &instance->generator;
    const Term *write = random_write(generator, context, 1);
    if (write && generator_chance(generator, 70))
        return write;
    size_t count = generator->vocabulary.references.count;
    if (count == 0 || generator_chance(generator, 30))
        return generator_effect(generator);
    Reference *reference =
        generator->vocabulary.references.items[random_below(&generator->random, count)];
    return generator_chance(generator, 60) ? assignment(instance, reference)
                                           : term_apply(term_host(HOST_PRINT), term_get(reference));
}

static const Term *new_filling(RuleInstance *instance, const Metavariable *meta) {
    TermGenerator *generator = &instance->generator;
    Type type = type_for(instance, meta->name, NULL);
    if (generator_chance(generator, generator->mistakes))
        type = type_random(&generator->random);
    if (meta->class != META_CONSTANT && meta->class != META_CLOSED &&
        !template_has_condition(instance->template, CONDITION_CLOSED, meta->name) &&
        generator_chance(generator, meta->class == META_ATOM ? 40 : 5))
        return outer_variable(instance, type);
    if (meta->class == META_ATOM || meta->class == META_CONSTANT)
        return admitted_constant(instance, meta->name, type);
    const Context *context = allowed(instance->inside, meta);
    const Term *term =
        random_term(generator, context, type, 1 + (int)random_below(&generator->random, 3));
    if (generator_chance(generator, 35))
        term = term_sequence(visible_effect(instance, context), term);
    else if (term->kind == TERM_LAMBDA && meta->class == META_UNBOUND)
        term = term_apply(term_host(HOST_PRINT), term);
    bool greedy =
        instance->greedy || template_has_condition(instance->template, CONDITION_IN, meta->name);
    return greedy ? mention_all(term, context) : term;
}

static const Term *fill(RuleInstance *instance, const Term *term);

static const Term *fill_child(const Term *parent, size_t position, void *data) {
    RuleInstance *instance = data;
    const Context *before = instance->inside;
    for (size_t i = 0; i < term_binder_count(parent, position); i++) {
        Name name = term_binder(parent, i);
        instance->inside = NEW(Context, name, type_for(instance, name, NULL), instance->inside);
    }
    const Term *filled = fill(instance, term_child(parent, position));
    instance->inside = before;
    return filled;
}

static const Term *fill(RuleInstance *instance, const Term *term) {
    const Metavariables *metavariables = &instance->template->outline->metavariables;
    for (size_t i = 0; term->kind == TERM_VARIABLE && i < metavariables->count; i++) {
        const Metavariable *meta = metavariables->items[i];
        if (meta->name != term->variable.name)
            continue;
        if (!map_get(&instance->fillings, meta->name)) {
            const Term *filling = new_filling(instance, meta);
            map_put(&instance->fillings, meta->name, (intptr_t)filling);
        }
        return (const Term *)map_get(&instance->fillings, meta->name);
    }
    return term_map(term, fill_child, instance);
}

// Now and then an `any` reference is another that the rule mentions.
static const Term *choose_pattern(const RuleTemplate *template, Random *random) {
    __auto_type references = &template->vocabulary.references;
    Map renamed = {0};
    for (size_t i = 0; i < references->count; i++)
        if (template_has_condition(template, CONDITION_ANY_REFERENCE, references->items[i]->name) &&
            random_below(random, 3) == 0)
            map_put(&renamed, references->items[i],
                    (intptr_t)references->items[random_below(random, references->count)]);
    const Terms *patterns = &template->patterns;
    size_t chosen = patterns->count > 1 ? random_below(random, patterns->count) : 0;
    return template_rename_references(patterns->items[chosen], &renamed);
}

// Most often the rule's references are set before `term`, and sometimes printed after it.
static const Term *with_references(RuleInstance *instance, const Term *term) {
    TermGenerator *generator = &instance->generator;
    Name result = name_of("result");
    for (size_t i = 0; i < generator->vocabulary.references.count; i++) {
        Reference *reference = generator->vocabulary.references.items[i];
        const Term *shown = term_apply(term_host(HOST_PRINT), term_get(reference));
        if (generator_chance(generator, 40))
            term = term_let(result, term, term_sequence(shown, term_variable(result)));
        if (generator_chance(generator, 85))
            term = term_sequence(assignment(instance, reference), term);
    }
    return term;
}

const Term *rule_instance(const RuleTemplate *template, Random random) {
    RuleInstance instance = {{random, .vocabulary = template->vocabulary}, template};
    TermGenerator *generator = &instance.generator;
    instance.pattern = choose_pattern(template, &generator->random);
    generator->mistakes = generator_chance(generator, 30) ? 20 : 0;
    instance.greedy = generator_chance(generator, 50);
    Type type = guess_types(&instance);
    const Term *term = fill(&instance, instance.pattern);
    for (const Context *outer = instance.outside; outer; outer = outer->next)
        term = term_let(outer->name, random_term(generator, NULL, outer->type, 2), term);
    int count =
        generator_chance(generator, 60) ? MOST_ARGUMENTS : (int)random_below(&generator->random, 3);
    term = random_call(generator, NULL, term, type, count, 2 * count);
    term = random_prologue(generator, with_references(&instance, term));
    return term_is_closed(term) ? term : NULL;
}
