// Terms that are built a step at a time: bindings and effects, and then a result.
#pragma once

#include "core/syntax/term.h"

typedef struct {
    Name name;          // of a `let`
    const Term *term;   // its value, or without a name an effect
    const Binding *rec; // without a term, those of a `let rec`
    size_t rec_count;
} Step;

typedef VECTOR(Step) Block;

void block_do(Block *block, const Term *effect);

// Runs of effects become balanced trees, so that a long one is not a deep term.
const Term *block_finish(const Block *block, const Term *result, uint32_t offset);
