// The code of a program for the graph reducer: the plan of a graph. Reduction overwrites a graph,
// so each run builds a new one.
#pragma once

#include "core/evaluator.h"
#include "core/rules/tree.h"

// The value of each combinator in `tree` is the address of its GraphCombinator.
void *graph_code_new(const Expr *tree);

// Adds what every Evaluator has whose `load` makes such code. Its size counts atoms.
void graph_describe(Evaluator *evaluator);
