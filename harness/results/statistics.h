// Every statistic that a table, a figure or a verdict shows. docs/method.md gives the reasons.
#pragma once

#include "harness/results/results.h"

// With fewer rounds, no distribution-free interval of a median reaches 95%.
enum { LEAST_ROUNDS_FOR_INTERVAL = 6 };

Series series_sorted(const Series *series);

// 0 for an empty series.
double series_median(const Series *series);

// The chance of at most `heads` heads in `tosses` tosses of a fair coin.
double binomial_tail(size_t heads, size_t tosses);

typedef struct {
    bool known; // if not, there is nothing to show, and all else is 0
    double value;
    bool bounded; // whether [low, high] is an interval of at least 95%; if not, both are `value`
    double low;
    double high;
    size_t rounds;
    // For a ratio: nothing shows that it differs from 1. So it is whenever there is no interval.
    bool inside_noise;
} Estimate;

// The median, between two order statistics.
Estimate estimate_median(const Series *series);

// The median of numerators[i] / denominators[i], over the rounds that both have.
Estimate estimate_ratio(const Series *numerators, const Series *denominators);

// A cell's nanoseconds or instructions: unknown unless it is ok and has them. It may be NULL.
Estimate cell_estimate(const Cell *cell, Metric metric);

// The cell's wall time over its processor time if its samples waited for a core, and else 1.
double cell_waiting(const Cell *cell);

// The cost of `numerator` over that of `denominator`, either of which may be NULL. Times that are
// not paired give the ratio of their medians, without an interval.
Estimate cell_ratio(const Cell *numerator, const Cell *denominator, Metric metric);

// The cost of the cell of `baseline` in the same row, over that of `cell`.
Estimate results_speedup(const Results *results, const Cell *cell, const char *baseline,
                         Metric metric);

// The geometric mean of the speedups of `variant`, over the rows that it, `baseline` and all the
// variants named in `compared` finished; `rounds` is the number of those rows. The bounds are the
// means of the rows' bounds, which errs on the wide side.
Estimate results_geometric_mean(const Results *results, const char *variant, const char *baseline,
                                const Strings *compared, Metric metric);
