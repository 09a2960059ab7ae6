// What generated C uses and exports, whatever the back end.
#pragma once

#include "core/runtime/store.h"
#include "core/support/site.h"

typedef struct {
    uint64_t key;     // see entries_key
    const void *code; // the back end's own
} NativeCombinator;

// The store keeps the reference alive.
#define NAMED_REFERENCE(name)                       \
    __extension__({                                 \
        static Reference *named;                    \
        if (UNLIKELY(!named))                       \
            named = store_reference(name_of(name)); \
        named;                                      \
    })
