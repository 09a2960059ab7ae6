#include "harness/check/terms/template.h"

#include "harness/check/terms/editing.h"

enum { MOST_UNFOLDINGS = 200 };

static void learn_integer(Vocabulary *vocabulary, int64_t integer) {
    for (int64_t near = integer - 1; near <= integer + 1; near++)
        if (near >= INTEGER_MIN && near <= INTEGER_MAX)
            vector_push(&vocabulary->integers, near);
}

static void learn_reference(Vocabulary *vocabulary, Reference *reference) {
    for (size_t i = 0; i < vocabulary->references.count; i++)
        if (vocabulary->references.items[i] == reference)
            return;
    vector_push(&vocabulary->references, reference);
}

static void learn_term(Vocabulary *vocabulary, const Term *term) {
    const Host *host = term->kind == TERM_VARIABLE   ? library_find(term->variable.name)
                       : term->kind == TERM_CONSTANT ? any_host_of(term->constant)
                                                     : NULL;
    if (host && !(host->flags & HOST_INTERNAL))
        vector_push(&vocabulary->hosts, host);
    if (term->kind == TERM_CONSTANT && is_integer(term->constant))
        learn_integer(vocabulary, as_integer(term->constant));
    if (term->kind == TERM_CONSTANT && is_object(term->constant))
        vector_push(&vocabulary->literals, term->constant);
    if (term->kind == TERM_GET || term->kind == TERM_SET)
        learn_reference(vocabulary, term->get.reference);
    for (size_t i = 0; i < term_child_count(term); i++)
        learn_term(vocabulary, term_child(term, i));
}

static void learn_combinators(Vocabulary *vocabulary, const Shape *shape) {
    if (!shape)
        return;
    if (shape->combinator)
        learn_term(vocabulary, shape->combinator->body);
    for (size_t i = 0; i < shape->operands.count; i++)
        learn_combinators(vocabulary, shape->operands.items[i]);
    learn_combinators(vocabulary, shape->left);
    learn_combinators(vocabulary, shape->right);
}

// B c1 (B c2 I) is what \w. c1 (c2 w) is translated to, and S e1 e2 what \w. e1 e2 is.
typedef struct {
    const RuleOutline *outline;
    const Term *written; // what is being walked, as the rule has it
    Map parameters;      // the names of those of combinators
    size_t reductions;
} Unfolding;

static const Term *fresh_copy(Unfolding *unfolding, const Term *definition) {
    if (definition->kind != TERM_LAMBDA)
        return definition;
    Name name = name_of(string_format("w%zu", unfolding->parameters.count + 1));
    map_put(&unfolding->parameters, name, true);
    return term_lambda(name, term_substitute(fresh_copy(unfolding, definition->lambda.body),
                                             definition->lambda.parameter, term_variable(name)));
}

static const Term *copy_definitions(const Term *parent, size_t position, void *data) {
    Unfolding *unfolding = data;
    const Term *above = unfolding->written;
    const Term *term = term_child(parent, position);
    unfolding->written = term_child(above, position);
    term = unfolding->written->kind == TERM_VARIABLE ? fresh_copy(unfolding, term)
                                                     : term_map(term, copy_definitions, data);
    unfolding->written = above;
    return term;
}

static bool stands_for_any_term(const RuleOutline *outline, const Term *term) {
    for (size_t i = 0; term->kind == TERM_VARIABLE && i < outline->metavariables.count; i++)
        if (outline->metavariables.items[i]->name == term->variable.name)
            return outline->metavariables.items[i]->class == META_TERM;
    return false;
}

static const Term *reduce(Unfolding *unfolding, const Term *term);

static const Term *reduce_child(const Term *parent, size_t position, void *data) {
    return reduce(data, term_child(parent, position));
}

static const Term *reduce(Unfolding *unfolding, const Term *term) {
    term = term_map(term, reduce_child, unfolding);
    if (term->kind != TERM_APPLY)
        return term;
    const Term *function = term->apply.function;
    const Term *argument = term->apply.argument;
    if (function->kind == TERM_LAMBDA &&
        map_get(&unfolding->parameters, function->lambda.parameter) &&
        ++unfolding->reductions < MOST_UNFOLDINGS)
        return reduce(unfolding,
                      term_substitute(function->lambda.body, function->lambda.parameter, argument));
    return term;
}

static const Term *absorb_parameters(const Term *parent, size_t position, void *data) {
    const Unfolding *unfolding = data;
    const Term *term = term_map(term_child(parent, position), absorb_parameters, data);
    bool absorbs = term->kind == TERM_APPLY && term->apply.argument->kind == TERM_VARIABLE &&
                   map_get(&unfolding->parameters, term->apply.argument->variable.name) &&
                   stands_for_any_term(unfolding->outline, term->apply.function);
    return absorbs ? term->apply.function : term;
}

const RuleTemplate *template_of(const RuleOutline *outline, const Rule *rule, bool by_need) {
    RuleTemplate *template = NEW(RuleTemplate, outline, .pattern = outline->pattern);
    Vocabulary *vocabulary = &template->vocabulary;
    learn_term(vocabulary, outline->pattern);
    vector_push(&template->patterns, template->pattern);
    if (!rule)
        return template;
    template->conditions = rule->conditions;
    learn_term(vocabulary, rule->result);
    learn_combinators(vocabulary, rule->right);
    for (size_t i = 0; i < rule->conditions.count; i++)
        if (rule->conditions.items[i].kind == CONDITION_COMPARISON)
            learn_integer(vocabulary, rule->conditions.items[i].bound);
    Unfolding unfolding = {outline, rule->pattern};
    const Term *copy = term_map(outline->pattern, copy_definitions, &unfolding);
    if (unfolding.parameters.count == 0)
        return template;
    const Term *reduced = reduce(&unfolding, copy);
    template->pattern = term_map(reduced, absorb_parameters, &unfolding);
    template->patterns.items[0] = template->pattern;
    if (by_need || rule->kind != RULE_ABSTRACTION) {
        vector_push(&template->patterns, reduced);
        vector_push(&template->patterns, copy);
    }
    return template;
}

static const Term *rename_in_child(const Term *parent, size_t position, void *renamed) {
    return template_rename_references(term_child(parent, position), renamed);
}

const Term *template_rename_references(const Term *term, const Map *renamed) {
    Term *copy = term_map(term, rename_in_child, (void *)renamed);
    if ((term->kind == TERM_GET || term->kind == TERM_SET) && map_get(renamed, term->get.reference))
        copy->get.reference = (Reference *)map_get(renamed, term->get.reference);
    return copy;
}

bool template_admits(const RuleTemplate *template, Name name, Value constant) {
    for (size_t i = 0; i < template->conditions.count; i++) {
        const Condition *condition = &template->conditions.items[i];
        if (condition->kind != CONDITION_COMPARISON || condition->subject.name != name)
            continue;
        Value comparison = apply(host_value(condition->comparison), constant);
        if (!is_integer(constant) || !is_true(apply(comparison, make_integer(condition->bound))))
            return false;
    }
    return true;
}

bool template_has_condition(const RuleTemplate *template, ConditionKind kind, Name subject) {
    for (size_t i = 0; i < template->conditions.count; i++)
        if (template->conditions.items[i].kind == kind &&
            template->conditions.items[i].subject.name == subject)
            return true;
    return false;
}
