// What generated combinators are written in (see generate.c).
#pragma once

#include "core/runtime/host.h"
#include "core/runtime/primitives.h"

#define STAGE(name) \
    static Value name(Value self __attribute__((unused)), Value argument __attribute__((unused)))

#define HELD(closure, slot) (as_closure(closure)->slots[slot])

// Returns a closure for the stage `next`, with these slots.
#define HOLD(next, ...)                                 \
    const Value words[] = {(Value)(next), __VA_ARGS__}; \
    Value *closure = heap_alloc(sizeof words);          \
    for (size_t i = 0; i < LENGTH(words); i++)          \
        closure[i] = words[i];                          \
    return (Value)closure
