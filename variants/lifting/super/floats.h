// Floats that stay unboxed. The result of `+.` and its like is the double dn, and variable n is
// made of it only if something other than such an operator reads it.
#pragma once

#include "variants/lifting/super/expressions.h"

// Keeps the C compiler from fusing a product with a sum, which would round once and not twice.
INLINE double rounded_apart(double number) {
#if defined(__FP_FAST_FMA) || defined(__FMA__) || !defined(__x86_64__)
    __asm__("" : "+r"(number));
#endif
    return number;
}

// Call it before a function is written.
void floats_survey(Generator *generator, const Function *function);

// The expression of C for an operator on floats, or NULL for any other instruction. It is 0 where
// nothing wants the box.
const char *floats_text(Generator *generator, const Instruction *instruction);
