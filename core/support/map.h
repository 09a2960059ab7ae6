// Hash tables from pointers, such as interned names, to words. A Map starts as {0}.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const void *key; // NULL in an unused entry
    intptr_t value;
} MapEntry;

typedef struct {
    MapEntry *entries;
    size_t count;
    size_t capacity;
} Map;

// The value of `key`, or 0 if it has none.
intptr_t map_get(const Map *map, const void *key);

// Returns the previous value, so that a scope can be left by putting that back.
intptr_t map_put(Map *map, const void *key, intptr_t value);
