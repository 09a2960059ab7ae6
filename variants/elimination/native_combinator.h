// What generated C uses and exports, whatever the back end.
#pragma once

#include "core/runtime/library.h"
#include "core/runtime/store.h"
#include "core/support/site.h"
#include "variants/elimination/pool.h"

typedef struct {
    uint64_t key;     // see entries_key
    const void *code; // the back end's own
} NativeCombinator;

// Looks for something at its first use. The store, the pool or the library keeps it alive.
#define FOUND_ONCE(search)               \
    __extension__({                      \
        static __typeof__(search) found; \
        if (UNLIKELY(!found))            \
            found = (search);            \
        found;                           \
    })
#define NAMED_REFERENCE(name) FOUND_ONCE(store_reference(name_of(name)))
#define NAMED_FUNCTION(name) (*FOUND_ONCE(library_slot(name)))
#define POOLED_OBJECT(key) FOUND_ONCE(pool_object(key))
