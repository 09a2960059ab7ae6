// Strings: code points that never change, each in a word of its own so that any is found at once.
#pragma once

#include "core/runtime/library.h"

typedef struct {
    const Kind *kind;
    size_t length;
    uint32_t points[];
} String;

extern const Kind string_kind;

// From valid UTF-8, in which NUL is a character like any other.
Value make_string(const Text *text);

// Whether `number` stands for a character: it is in Unicode's range, and no surrogate.
bool is_code_point(int64_t number);
void text_add_code_point(Text *out, uint32_t point);
