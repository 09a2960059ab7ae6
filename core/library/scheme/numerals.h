// Numbers as Scheme writes them.
#pragma once

#include "core/runtime/value.h"

typedef struct {
    Value number;         // #f if the text is none that we can hold
    const char *left_out; // if it is a number all the same, its sort: "bignums"...
} Numeral;

#define BIGNUMS "bignums"
#define FRACTIONS "exact fractions"
#define COMPLEX_NUMBERS "complex numbers"

// A prefix in the text overrides `radix`.
Numeral numeral_parse(const char *text, size_t length, int radix);

// The exact number that equals `real`.
Numeral numeral_exact(long double real);

// A float takes the radix 10 only.
void numeral_print(Text *out, Value number, int radix);
