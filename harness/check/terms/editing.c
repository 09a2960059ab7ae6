#include "harness/check/terms/editing.h"

#include "core/syntax/scope.h"

static bool closed_in(Scope *scope, const Term *term) {
    bool closed = term->kind != TERM_VARIABLE || scope_index(scope, term->variable.name) >= 0;
    for (size_t i = 0; i < term_child_count(term); i++) {
        scope_enter_child(scope, term, i);
        closed = closed && closed_in(scope, term_child(term, i));
        scope_leave_child(scope, term, i);
    }
    return closed;
}

bool term_is_closed(const Term *term) {
    return closed_in(&(Scope){0}, term);
}

typedef struct {
    const Term *old;
    const Term *new;
    long position;
    long visited;
} Replacement;

static const Term *replace(const Term *term, Replacement *replacement);

static const Term *replace_in_child(const Term *parent, size_t position, void *data) {
    const Term *child = replace(term_child(parent, position), data);
    bool must_be_function = parent->kind == TERM_LETREC && position < parent->letrec.count;
    return must_be_function && child->kind != TERM_LAMBDA ? term_child(parent, position) : child;
}

static const Term *replace(const Term *term, Replacement *replacement) {
    if (replacement->position < 0 ? term_equal(term, replacement->old)
                                  : replacement->visited++ == replacement->position)
        return replacement->new;
    return term_map(term, replace_in_child, replacement);
}

const Term *term_replace(const Term *term, const Term *old, const Term *new, long position) {
    return replace(term, &(Replacement){old, new, position});
}

const Term *term_substitute(const Term *body, Name name, const Term *value) {
    return term_replace(body, term_variable(name), value, -1);
}
