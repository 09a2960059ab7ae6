#include "core/normal/canonical.h"

#include "core/syntax/scope.h"

const Term *canonical_variable(size_t level) {
    static Terms variables;
    while (variables.count <= level)
        vector_push(&variables, term_variable(name_of(string_format("x%zu", variables.count))));
    return variables.items[level];
}

static const Term *renamed(Scope *scope, const Term *term);

static const Term *renamed_child(const Term *parent, size_t position, void *scope) {
    scope_enter_child(scope, parent, position);
    const Term *child = renamed(scope, term_child(parent, position));
    scope_leave_child(scope, parent, position);
    return child;
}

static const Term *renamed(Scope *scope, const Term *term) {
    size_t depth = scope->names.count;
    if (term->kind == TERM_VARIABLE)
        return canonical_variable(depth - 1 - (size_t)scope_index(scope, term->variable.name));
    Term *copy = term_map(term, renamed_child, scope);
    if (term->kind == TERM_LAMBDA)
        copy->lambda.parameter = canonical_variable(depth)->variable.name;
    return copy;
}

const char *canonical_text(const Term *term) {
    Text text = {0};
    term_print_curried(&text, renamed(&(Scope){0}, term));
    return text_string(&text);
}

static const Term *reduce(Map *uses, const Term *term);

static const Term *reduce_child(const Term *parent, size_t position, void *uses) {
    return reduce(uses, term_child(parent, position));
}

// `uses` counts the occurrences of each name since its innermost binder.
static const Term *reduce(Map *uses, const Term *term) {
    if (term->kind == TERM_VARIABLE) {
        map_put(uses, term->variable.name, map_get(uses, term->variable.name) + 1);
        return term;
    }
    if (term->kind != TERM_LAMBDA)
        return term_map(term, reduce_child, uses);
    Name parameter = term->lambda.parameter;
    intptr_t outer = map_put(uses, parameter, 0);
    const Term *body = reduce(uses, term->lambda.body);
    bool is_used_once = map_put(uses, parameter, outer) == 1;
    const Term *last = body->kind == TERM_APPLY ? body->apply.argument : NULL;
    if (is_used_once && last && last->kind == TERM_VARIABLE && last->variable.name == parameter)
        return body->apply.function;
    return term_lambda(parameter, body);
}

const Term *eta_reduced(const Term *term) {
    return reduce(&(Map){0}, term);
}

const Term *first_redex(const Term *term) {
    if (term->kind == TERM_LET || term->kind == TERM_LETREC)
        return term;
    if (term->kind == TERM_APPLY && term->apply.function->kind == TERM_LAMBDA)
        return term->apply.function;
    for (size_t i = 0; i < term_child_count(term); i++) {
        const Term *redex = first_redex(term_child(term, i));
        if (redex)
            return redex;
    }
    return NULL;
}
