// Terms that are built a step at a time: bindings and effects, and then a result.
#pragma once

#include "core/front/scheme/expand/node.h"
#include "core/syntax/term.h"

typedef struct {
    Name name;          // of a `let`
    const Term *term;   // its value, or without a name an effect
    const Binding *rec; // without a term, those of a `let rec`
    size_t rec_count;
} Step;

typedef VECTOR(Step) Block;

const Term *constant_at(Value value, uint32_t offset);
const Term *applied_to_all(const Term *function, size_t count, const Term *const *arguments);

// CALL_ROW(car, offset, pair) is the term `scm_car pair`.
#define CALL_ROW(identifier, offset, ...)                                        \
    applied_to_all(constant_at((Value)ROW(identifier), offset),                  \
                   sizeof((const Term *[]){__VA_ARGS__}) / sizeof(const Term *), \
                   (const Term *[]){__VA_ARGS__})

void block_do(Block *block, const Term *effect);

// Runs of effects become balanced trees, so that a long one is not a deep term.
const Term *block_finish(const Block *block, const Term *result, uint32_t offset);
