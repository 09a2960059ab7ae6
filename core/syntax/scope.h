// The variables in scope during a walk over a term, with constant-time look-up. Starts as {0}.
#pragma once

#include "core/support/map.h"
#include "core/syntax/term.h"

typedef struct {
    Map levels;              // from a name to one more than the position of its innermost binder
    Strings names;           // of the binders, outermost first
    VECTOR(intptr_t) hidden; // for each binder, the level that its name had before
} Scope;

void scope_push(Scope *scope, Name name);
void scope_pop(Scope *scope);

// The de Bruijn index of `name`, or -1 if it is not bound.
long scope_index(const Scope *scope, Name name);

// Call these around the visit of each child of a term, in order, to keep the scope right.
void scope_enter_child(Scope *scope, const Term *term, size_t position);
void scope_leave_child(Scope *scope, const Term *term, size_t position);

// The free variables of `term`, each once, in the order of the text.
Strings scope_free_names(const Term *term);
