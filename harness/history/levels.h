// The levels of one noisy series, by the method of Fearnhead and Rigaill, "Changepoint detection in
// the presence of outliers" (2019): the piecewise constant line that minimises
//
//     the sum over points of min(((value - level) / deviation)², cap) + penalty × changes
//
// The cap bounds what one stray point can gain, so a level has to last. Steps in one direction then
// give way to a slope where that fits as well.
#pragma once

#include <stdbool.h>

#include "core/support/vector.h"

typedef struct {
    size_t count;
    double *values; // logarithms of costs
    double *deviations;
    double cap;
    double penalty;
    double least; // the smallest change that matters
} Signal;

typedef struct {
    size_t from; // the last point on the old level
    size_t to;   // the first on the new one; from + 1 for a step
} Move;

typedef VECTOR(Move) Moves;

typedef struct {
    double *levels; // one for each point
    Moves moves;
} Fit;

Fit levels_fit(const Signal *signal);

// Gives the points from `first` on, which are on the last level, one of their own.
void levels_split_end(const Signal *signal, Fit *fit, size_t first);

// The moves that matter: each large step, and each drift that smaller moves add up to.
Moves levels_changes(const Signal *signal, const Fit *fit);

// What it costs to put `point` on `level`.
double levels_loss(const Signal *signal, size_t point, double level);

double *numbers_new(size_t count); // zeroed
