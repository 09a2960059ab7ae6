// Measuring a plan, row by row: a warm-up that settles the answer, the rounds, then the counts.
#pragma once

#include "harness/measure/results_file.h"

// Finishes every unfinished cell of the file's plan, and saves as it goes. An interruption (see
// process.h) fails.
void rounds_measure(ResultsFile *file);
