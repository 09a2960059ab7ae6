// Growable arrays on the collected heap, with a type for each kind of item:
//
//     typedef VECTOR(const Rule *) Rules;
//     Rules rules = {0};
//     vector_push(&rules, rule);
//
// Only a pointer to the start of `items` keeps it alive, and a push may move it: hold items that
// others point to by pointer.
#pragma once

#include <stddef.h>

#define VECTOR(Item)     \
    struct {             \
        Item *items;     \
        size_t count;    \
        size_t capacity; \
    }

typedef VECTOR(const char *) Strings;

// Of any pointers. It is part of the evaluator interface; varelim itself has no use for it.
typedef VECTOR(void *) Vector;

// A larger copy of a full array, whose new capacity is stored in `*capacity`.
void *vector_grown(const void *items, size_t *capacity, size_t item_size);

// The item is evaluated first, so it may itself push to the vector.
#define vector_push(vector, ...)                                                         \
    __extension__({                                                                      \
        __auto_type pushed_to = (vector);                                                \
        __typeof__(_Generic(pushed_to, Vector *                                          \
                            : (const void *)0, default                                   \
                            : *pushed_to->items)) pushed = (__VA_ARGS__);                \
        if (pushed_to->count == pushed_to->capacity)                                     \
            pushed_to->items =                                                           \
                vector_grown(pushed_to->items, &pushed_to->capacity, sizeof pushed);     \
        __builtin_memcpy(&pushed_to->items[pushed_to->count++], &pushed, sizeof pushed); \
        (void)0;                                                                         \
    })

// Inserts `item` into a sorted vector, after each other item for which precedes(item, other) is
// false.
#define vector_insert_sorted(vector, item, precedes)                            \
    __extension__({                                                             \
        __auto_type sorted_in = (vector);                                       \
        __typeof__(*sorted_in->items) inserted = (item);                        \
        size_t gap = sorted_in->count;                                          \
        vector_push(sorted_in, inserted);                                       \
        for (; gap > 0 && precedes(inserted, sorted_in->items[gap - 1]); gap--) \
            sorted_in->items[gap] = sorted_in->items[gap - 1];                  \
        sorted_in->items[gap] = inserted;                                       \
        (void)0;                                                                \
    })

// The pieces of `string` between separators, empty ones included.
Strings strings_split(const char *string, char separator);
const char *strings_join(const Strings *strings, const char *separator);

// The position of the first item that equals `string`, or -1.
long strings_find(const Strings *strings, const char *string);

// Appends `string`, unless an item equals it.
void strings_add_once(Strings *strings, const char *string);
