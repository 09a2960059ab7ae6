// The machine that a run measures, and what may make its figures unreliable.
#pragma once

#include "harness/results/results.h"

Machine machine_describe(void);

// Warnings about a busy machine, short samples, few rounds and unchecked answers.
Strings results_doubts(const Results *results);
