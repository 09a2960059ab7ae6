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

// Adds to `pool` the constants that have an address, which the text may not hold.
const char *super_generate(const Lifted *lifted, Pool *pool);
