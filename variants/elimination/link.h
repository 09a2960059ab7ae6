// From a tree of symbols to code that step E can run.
#pragma once

#include "core/rules/tree.h"
#include "variants/elimination/back_end.h"

typedef VECTOR(const NativeCombinator *) NativeTables;
typedef struct Linker Linker;

// Finds native code for the combinators of `set` in the tables, which are those of `back_end`, or
// NULL. What they lack is compiled now. But where the counting executable lacks much, as it does of
// a large shipped set, it compiles for each program the few combinators that it uses.
const Linker *linker_new(const RuleSet *set, const BackEnd *back_end, const NativeTables *tables);

// A copy of `tree` in which each combinator is its function, and each folded application is done.
// The copy keeps nothing of the rule set alive.
const Expr *linker_link(const Linker *linker, const Expr *tree);
