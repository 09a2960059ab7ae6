// Code in which every constant has its value, and step E, which runs it (Cohen, Giavitto and
// Michel, section 2.2.1). An algorithm written in C makes such an Expr, and these do the rest.
#pragma once

#include "core/evaluator.h"
#include "core/rules/tree.h"

const Expr *expr_combinator(Value value, Symbol symbol);

// The value of a constant applied to a constant. The function must await a further argument.
const Expr *expr_fold(const Expr *function, const Expr *argument);

// The `run`, `print` and `size` of an Evaluator whose code is an Expr. The size counts atoms.
Value expr_run(void *code);
void expr_print(Text *out, const void *code, const Variant *variant);
size_t expr_size(const void *code);
