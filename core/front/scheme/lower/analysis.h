// What the lowering needs to know of a program, found by rewriting its nodes in place:
//
// - which procedures are known, so that a call needs no check, and which are used as values;
// - which variables may be read before their definitions;
// - in what order and where a body binds its variables (see order.h);
// - which procedures give only booleans.
//
// A call of a primitive, of a record's procedure, or of a standard one that only passes its
// arguments on to primitives, becomes those primitives. The program's own are never inlined.
#pragma once

#include "core/front/scheme/expand/environment.h"

// Of the expander's forms, and of all that they reach in the prelude.
void analyse_program(Expander *expander);

// For a standard variable that the lowering itself comes to need.
void analyse_standard(Expander *expander, Variable *variable);

// What a name in a library stands for.
Variable *variable_origin(Variable *variable);

// The first clause of the only procedure that the variable ever holds, or NULL.
Lambda *known_procedure(const Variable *variable);

bool gives_boolean(const Node *node);
