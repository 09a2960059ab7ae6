// Counting the instructions of several drafts at once. Their combinators are compiled together,
// and one process under callgrind makes all the runs (batch.h). For benchmarks that are estimated
// nothing runs, and the counts are the model's.
#pragma once

#include "harness/discover/benchmarks.h"

typedef struct Counter Counter;
typedef VECTOR(const Draft *) Drafts;

// For drafts of `start` whose workloads are those of `benchmarks`.
Counter *counter_new(const Variant *start, Benchmarks benchmarks);

// Runs each translation that it has not run before, and checks the answer. False if `seconds`
// passed (0: no limit) or there was an interruption.
bool counter_count(Counter *counter, Drafts drafts, double seconds);

// For each benchmark, of a draft that has been counted.
const double *counter_instructions(const Counter *counter, const Draft *draft);
