// What native combinators are written in (see curried/generate.c). A stage is the Code of a
// closure.
#pragma once

#include "core/runtime/host.h"
#include "core/runtime/primitives.h"
#include "variants/elimination/native_combinator.h"

#define STAGE(name)                                                \
    UNMERGED static Value name(Value self __attribute__((unused)), \
                               Value argument __attribute__((unused)))

// A combinator before its first argument.
typedef struct {
    Code code;
    Code second_stage; // for a first stage that is shared
} EntryClosure;

#define HELD(closure, slot) (((Value *)(closure))[1 + (slot)])

// Refills a free list, then applies `self` to `argument` again.
Value stage_retry(Value self, Value argument, size_t granules);

// Declares `closure`, for the stage `next`, in a stage that has had no effect so far. Starting over
// when the free list is empty leaves such a stage with no call to return from, and so no frame.
#define NEW_STAGE(next, slot_count)                    \
    enum { GRANULES = (slot_count) / 2 + 1 };          \
    Value *closure = heap_free_lists[GRANULES];        \
    if (UNLIKELY(!closure))                            \
        return stage_retry(self, argument, GRANULES);  \
    COUNT_BY(bytes_allocated, GRANULES *HEAP_GRANULE); \
    heap_free_lists[GRANULES] = (void *)*closure;      \
    *closure = (Value)(next)
