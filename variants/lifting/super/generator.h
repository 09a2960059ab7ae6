// Lifted functions as C, one C function for each.
#pragma once

#include "variants/lifting/lifted/lifted.h"

// The generated text defines one of these, under the name SUPER_SYMBOL.
typedef struct {
    void (*link)(void); // finds the references and completes the static closures; call it first
    Value (*run)(void);
} SuperModule;

#define SUPER_SYMBOL "super_module"

const char *super_generate(const Lifted *lifted);
