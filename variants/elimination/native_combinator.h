// What generated C exports for each combinator.
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t key;     // see entries_key
    const void *code; // the back end's own
} NativeCombinator;
