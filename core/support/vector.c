#include "core/support/vector.h"

#include <string.h>

#include "core/runtime/heap.h"
#include "core/support/text.h"

void vector_push(Vector *vector, const void *item) {
    if (vector->count == vector->capacity) {
        size_t capacity = vector->capacity ? 2 * vector->capacity : 4;
        void **items = NEW_ARRAY(void *, capacity);
        for (size_t i = 0; i < vector->count; i++)
            items[i] = vector->items[i];
        vector->items = items;
        vector->capacity = capacity;
    }
    vector->items[vector->count++] = (void *)item;
}

Vector vector_split(const char *string, char separator) {
    Vector pieces = {0};
    for (;;) {
        const char *end = strchrnul(string, separator);
        vector_push(&pieces, string_copy(string, (size_t)(end - string)));
        if (*end == '\0')
            return pieces;
        string = end + 1;
    }
}

const char *vector_join(const Vector *strings, const char *separator) {
    Text text = {0};
    for (size_t i = 0; i < strings->count; i++)
        text_format(&text, "%s%s", i > 0 ? separator : "", (const char *)strings->items[i]);
    return text_string(&text);
}

long vector_find_string(const Vector *strings, const char *string) {
    for (size_t i = 0; i < strings->count; i++)
        if (string_equal(strings->items[i], string))
            return (long)i;
    return -1;
}
