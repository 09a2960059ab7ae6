// Floats: IEEE 754 doubles, each in an object of its own.
#pragma once

#include "core/runtime/library.h"

typedef struct {
    const Kind *kind;
    double number;
} Float;

extern const Kind float_kind;

INLINE Value make_float(double number) {
    return make_object(NEW(Float, &float_kind, number));
}

INLINE bool is_float(Value value) {
    return is_kind(value, &float_kind);
}

INLINE double as_float(Value value) {
    return ((const Float *)as_object(value))->number;
}

INLINE double require_float(const char *operation, Value value) {
    return ((const Float *)require_kind(operation, &float_kind, value))->number;
}

// The fewest digits that read back as `number`: 0.1, 100.0, 1e16, -1.5e-7, inf, nan.
void float_print(Text *out, double number);

// The double nearest to DIGITS × 10^exponent, in any locale.
double float_of_digits(const char *digits, long exponent);
