// The ways in which the rules of a set enter each combinator. A back end makes a function for each.
#pragma once

#include "core/rules/rule_set.h"

typedef VECTOR(uint32_t) Captures;

typedef struct {
    const Combinator *combinator;
    size_t operands; // the most arguments, short of its arity, that a right side gives it
    // One entry for each: it takes the operands at these positions before the others, which is how
    // the paper's C_c holds c before it has its first operand. The first entry captures nothing.
    Captures captures;
    Rules rules; // those whose right side names it
} Entries;

typedef VECTOR(Entries) EntriesList;

// By the index of the combinator.
EntriesList entries_of(const RuleSet *set);

// The position in `captures` of the entry for a Symbol.
size_t entries_find(const Entries *entries, uint32_t captured);

// The parameter that an entry receives after those in `received`.
static inline size_t entry_next_parameter(uint32_t captured, uint32_t received) {
    uint32_t early = captured & ~received;
    return (size_t)__builtin_ctz(early ? early : ~received);
}

// Equal for two combinators, of any sets, that one piece of native code can serve.
uint64_t entries_key(const Entries *entries);
