// The test "x is free in e", without a walk over e each time.
//
// An Expr remembers its free variables from the first time that they are asked for, as a list by
// falling number. Lists share their tails, and the variables that rules ask about are the innermost
// ones, which come first.
#pragma once

#include "core/rules/tree.h"

// Adds the number of list cells that it makes to `*work`, and gives up, with any answer, once that
// passes `most_work`.
bool expr_mentions(const Expr *expr, const Expr *variable, size_t *work, size_t most_work);
bool expr_is_closed(const Expr *expr, size_t *work, size_t most_work);
