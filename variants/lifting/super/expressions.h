// The state of the generator, and the parts of its C that have no control flow. A function here
// adds the lines that must come first, and returns an expression.
#pragma once

#include "variants/lifting/super/integers.h"

typedef VECTOR(Value) Pool;

typedef struct {
    Text text;
    const Function *function; // the one being written
    VECTOR(Reference *) references;
    Map reference_numbers; // one more than the position in `references`
    Pool *pool;
    Map pool_numbers; // likewise
    Map namesakes;    // from a name to a function of that name that captures nothing
    bool has_long_top_level;
    Integers integers;
    Map doubles;             // see floats.c
    const Instruction *rest; // the block that is left to restn, or NULL
    Variables rest_integers; // what is known as that begins
} Generator;

INLINE bool generator_runs_once(const Generator *generator) {
    return generator->has_long_top_level && generator->function->number == 0;
}

void generator_line(Generator *generator, const char *pattern, ...) PRINTF_LIKE(2, 3);

const char *generator_reference(Generator *generator, Reference *reference);
const char *generator_operand(Generator *generator, Operand operand);
const char *generator_operands(Generator *generator, const Instruction *instruction);
const char *generator_binary(Generator *generator, HostId host, const char *left,
                             bool left_is_integer, const char *right, bool right_is_integer);
const char *generator_simple(Generator *generator, const Instruction *instruction);

const Function *generator_guess(const Generator *generator, const Instruction *call);
