#include "core/support/vector.h"

#include <string.h>

#include "core/base/heap.h"
#include "core/support/text.h"

void *vector_grown(const void *items, size_t *capacity, size_t item_size) {
    size_t larger = *capacity ? 2 * *capacity : 4;
    void *grown = heap_alloc(larger * item_size);
    if (items)
        memcpy(grown, items, *capacity * item_size);
    *capacity = larger;
    return grown;
}

Strings strings_split(const char *string, char separator) {
    Strings pieces = {0};
    for (;;) {
        const char *end = strchrnul(string, separator);
        vector_push(&pieces, string_copy(string, (size_t)(end - string)));
        if (*end == '\0')
            return pieces;
        string = end + 1;
    }
}

const char *strings_join(const Strings *strings, const char *separator) {
    Text text = {0};
    for (size_t i = 0; i < strings->count; i++)
        text_format(&text, "%s%s", i > 0 ? separator : "", strings->items[i]);
    return text_string(&text);
}

long strings_find(const Strings *strings, const char *string) {
    for (size_t i = 0; i < strings->count; i++)
        if (string_equal(strings->items[i], string))
            return (long)i;
    return -1;
}

void strings_add_once(Strings *strings, const char *string) {
    if (strings_find(strings, string) < 0)
        vector_push(strings, string);
}
