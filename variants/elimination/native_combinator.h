// What generated C uses and exports, whatever the back end.
#pragma once

#include "core/runtime/library.h"
#include "core/runtime/store.h"
#include "core/support/site.h"
#include "variants/elimination/pool.h"

// Of two functions with one body, gcc makes one a jump to the other. A combinator would then cost
// more or less by what else is compiled with it.
#if __has_attribute(no_icf)
#define UNMERGED __attribute__((no_icf))
#else
#define UNMERGED
#endif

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
