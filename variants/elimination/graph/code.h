// The code of a program for the graph reducer: the plan of a graph. Reduction overwrites a graph,
// so each run builds a new one.
#pragma once

#include "core/evaluator.h"
#include "core/rules/tree.h"

// The value of each combinator in `tree` is the address of its GraphCombinator.
void *graph_code_new(const Expr *tree);

// The `run`, `print` and `size` of an Evaluator with such code. The size counts atoms.
Value graph_code_run(void *code);
void graph_code_print(Text *out, const void *code, const Variant *variant);
size_t graph_code_size(const void *code);

// What every such Evaluator has.
enum { GRAPH_FEATURES = FEATURE_PURE_ONLY | FEATURE_COUNTS_TRANSITIONS };
