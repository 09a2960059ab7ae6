// For the lexer: numbers and strings.
#pragma once

#include "core/runtime/value.h"
#include "core/support/source.h"

// Text to scan, which ends at `end`.
typedef struct {
    const Source *source;
    size_t end;
} Span;

typedef struct {
    size_t length;
    uint64_t magnitude; // of an integer; UINT64_MAX if it has more than 64 bits
    Value object;       // a float or a string; 0 for an integer
} Literal;

Literal scan_number(Span span, size_t start); // from a digit
Literal scan_string(Span span, size_t start); // from a `"`
