// How many samples to take, and under which limits.
#pragma once

#include "harness/results/results.h"

typedef struct {
    Metric metric;
    int64_t rounds; // at least these, then up to `max_rounds` while the budget lasts
    int64_t max_rounds;
    double budget;       // seconds for one program at one size
    double precision;    // percent: no round is added once every interval is this narrow, each way
    double timeout;      // seconds for a sample
    double count_within; // seconds: a slower cell gets no counting run
    const char *stack;   // as --stack and --heap take them, or NULL
    const char *heap;
    int64_t seed;
} Settings;
