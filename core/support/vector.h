// Growable arrays of pointers on the collected heap. A Vector starts as {0}.
#pragma once

#include <stddef.h>

typedef struct {
    void **items;
    size_t count;
    size_t capacity;
} Vector;

void vector_push(Vector *vector, const void *item);

// The pieces of `string` between separators, empty ones included.
Vector vector_split(const char *string, char separator);
const char *vector_join(const Vector *strings, const char *separator);

// The position of the first item that equals `string`, or -1.
long vector_find_string(const Vector *strings, const char *string);
