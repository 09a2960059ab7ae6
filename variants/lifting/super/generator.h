// Lifted functions as C, one C function for each.
#pragma once

#include "variants/lifting/super/expressions.h"

// The generated text defines one of these, under the name SUPER_SYMBOL.
typedef struct {
    void (*link)(void); // finds the references and completes the static closures; call it first
    Value (*run)(void);
    Value *pool; // for the loader to fill; NULL if it would be empty
} SuperModule;

#define SUPER_SYMBOL "super_module"

// The top level runs once. If it is very long, the C compiler is asked to spend no time on it.
#ifdef __clang__
#define UNOPTIMISED __attribute__((optnone, noinline))
#else
#define UNOPTIMISED __attribute__((optimize("O0")))
#endif

// Adds to `pool` the constants that have an address, which the text may not hold.
const char *super_generate(const Lifted *lifted, Pool *pool, bool has_long_top_level);
