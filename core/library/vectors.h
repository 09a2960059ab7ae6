// Vectors: a fixed number of items, each of which can change.
#pragma once

#include "core/runtime/library.h"

typedef struct {
    const Kind *kind;
    size_t length;
    Value items[];
} Array;

extern const Kind vector_kind;
extern const Host library_vector, library_vector_set;

// Fails with STATUS_MEMORY if there is no room.
Value make_vector(size_t length, Value item);

INLINE Array *require_vector(const char *operation, Value value) {
    return require_kind(operation, &vector_kind, value);
}

// "bad index: ...", or a type error. `length` is that of the vector or string.
RAISES error_index(const char *operation, Value index, size_t length);

// In [0, length).
INLINE size_t require_index(const char *operation, Value index, size_t length) {
    if (UNLIKELY(!is_integer(index) || (size_t)as_integer(index) >= length))
        error_index(operation, index, length);
    return (size_t)as_integer(index);
}
