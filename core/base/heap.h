// The one heap: libgc, behind free lists that allocation pops inline.
//
// An object stays alive while the stack, a register, a static variable of the executable or another
// live object points to it. From the stack any interior pointer will do; from elsewhere only a
// pointer to its start (or a tagged Value). Memory from malloc and the statics of a loaded library
// are not scanned. Allocation never returns NULL: it fails with STATUS_MEMORY.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "core/base/counts.h"

enum { HEAP_GRANULE = 16, HEAP_LISTS = 17 };

// A pointer this far into an object also keeps it alive, which leaves room for two tags.
enum { HEAP_DISPLACEMENT = 2, HEAP_FAR_DISPLACEMENT = 6 };

// heap_free_lists[n] links zeroed objects of n granules through their first word.
extern void *heap_free_lists[HEAP_LISTS];

void *heap_refill(size_t granules) __attribute__((cold, returns_nonnull));
void *heap_alloc_large(size_t bytes) __attribute__((returns_nonnull));

// Zeroed memory that may hold pointers.
static inline __attribute__((always_inline)) void *heap_alloc(size_t bytes) {
    size_t granules = (bytes + HEAP_GRANULE - 1) / HEAP_GRANULE;
    COUNT_BY(bytes_allocated, granules * HEAP_GRANULE);
    if (granules - 1 >= HEAP_LISTS - 1)
        return heap_alloc_large(bytes);
    void **object = heap_free_lists[granules];
    if (__builtin_expect(object == NULL, 0))
        object = heap_refill(granules);
    heap_free_lists[granules] = *object;
    *object = NULL;
    return object;
}

// Memory that holds no pointers: neither zeroed nor scanned.
void *heap_alloc_bytes(size_t bytes) __attribute__((returns_nonnull));

// NEW(Point, .x = 1) is a pointer to a new Point; the fields are evaluated before it is allocated.
#define NEW(Type, ...)                               \
    __extension__({                                  \
        Type new_fields = {__VA_ARGS__};             \
        Type *new_object = heap_alloc(sizeof(Type)); \
        *new_object = new_fields;                    \
        new_object;                                  \
    })
#define NEW_ARRAY(Type, count) ((Type *)heap_alloc((count) * sizeof(Type)))

typedef struct {
    uint64_t collections;
    uint64_t collection_ns;
    size_t heap_bytes;
} HeapUsage;

HeapUsage heap_usage(void);

// The policy, which is the same for every evaluator, in words for a results file.
const char *heap_policy(void);

// Collects now and touches the memory that the next allocations take, so that a short run is not
// charged for the garbage of loading or for the first page faults.
void heap_warm_up(void);

// Collects once in every `period` allocations; 0 ends that. VARELIM_GC_STRESS sets it at start.
void heap_stress(unsigned period);

// For limits.c.
void heap_start(void);
void heap_drop_free_lists(void);
