#include "core/syntax/scope.h"

void scope_push(Scope *scope, Name name) {
    vector_push(&scope->names, name);
    intptr_t hidden = map_put(&scope->levels, name, (intptr_t)scope->names.count);
    vector_push(&scope->hidden, hidden);
}

void scope_pop(Scope *scope) {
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
