#include "core/syntax/scope.h"

#include <assert.h>

void scope_push(Scope *scope, Name name) {
    vector_push(&scope->names, name);
    intptr_t hidden = map_put(&scope->levels, name, (intptr_t)scope->names.count);
    vector_push(&scope->hidden, hidden);
}

void scope_pop(Scope *scope) {
    assert(scope->hidden.count > 0 && scope->names.count > 0);
    intptr_t hidden = scope->hidden.items[--scope->hidden.count];
    map_put(&scope->levels, scope->names.items[--scope->names.count], hidden);
}

long scope_index(const Scope *scope, Name name) {
    intptr_t level = map_get(&scope->levels, name);
    return level ? (long)scope->names.count - level : -1;
}

// The names of a let rec stay in scope from its first child to its last: binding them anew for
// each child would take quadratic time.
void scope_enter_child(Scope *scope, const Term *term, size_t position) {
    if (term->kind == TERM_LETREC && position > 0)
        return;
    for (size_t i = 0; i < term_binder_count(term, position); i++)
        scope_push(scope, term_binder(term, i));
}

void scope_leave_child(Scope *scope, const Term *term, size_t position) {
    if (term->kind == TERM_LETREC && position < term->letrec.count)
        return;
    for (size_t i = 0; i < term_binder_count(term, position); i++)
        scope_pop(scope);
}

static void gather_free_names(const Term *term, Scope *scope, Map *seen, Strings *names) {
    if (term->kind == TERM_VARIABLE && scope_index(scope, term->variable.name) < 0 &&
        !map_put(seen, term->variable.name, true))
        vector_push(names, term->variable.name);
    for (size_t i = 0; i < term_child_count(term); i++) {
        scope_enter_child(scope, term, i);
        gather_free_names(term_child(term, i), scope, seen, names);
        scope_leave_child(scope, term, i);
    }
}

Strings scope_free_names(const Term *term) {
    Strings names = {0};
    gather_free_names(term, &(Scope){0}, &(Map){0}, &names);
    return names;
}
