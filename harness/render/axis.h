// The range of an axis and its tics, chosen from the values that it must show.
#pragma once

#include <stdbool.h>

#include "core/support/vector.h"

typedef struct {
    double at;
    const char *label;
} Tic;

typedef VECTOR(const Tic *) Tics;

typedef struct {
    bool logarithmic;
    double low;
    double high;
    Tics tics;
} Axis;

// A logarithmic axis around two positive values, with at most `most` round tics.
Axis axis_logarithmic(double least, double greatest, size_t most);

// An axis with a tic at each of the ascending `tics` for which there is room among `most`. It is
// logarithmic if `may_be_logarithmic` and they spread as powers do.
Axis axis_at(const Tics *tics, size_t most, bool may_be_logarithmic);

// "0.5", "200", "20k", "1M".
const char *axis_label(double value);
