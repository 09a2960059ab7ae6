// `variables placed`: a step between P and C, after which no more than four variables are in use at
// any point but the entry of a function. docs/rules.md has what becomes of each kind of variable.
//
// Its passes are the files placement_*.c:
//
//     tree ─forms.c─▶ Form ─closures.c─▶ Form, and closed functions ─registers.c─▶ tree
#pragma once

#include "core/rules/tree.h"

// A program in which no more than four variables are ever in scope is returned as it is. Each new
// variable takes the next number of `*variables`.
const Expr *placement_of(const Expr *program, size_t *variables);
