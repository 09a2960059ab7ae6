// The verdicts on time, which are reached together: each test depends on how many there are.
#pragma once

#include "harness/gate/drift.h"
#include "harness/gate/verdict.h"

typedef struct {
    const Results *older;
    const Results *newer;
    const GateOptions *options;
    CellChanges changes;
    CellChanges timed; // the changes that wait for the test
    CellPairs pairs;   // their cells
} RunComparison;

// Gives each of `timed` its ratio and verdict.
void judge_times(const RunComparison *comparison);

bool were_interleaved(const RunComparison *comparison, const CellChange *change);

// Thresholds are in per cent.
double time_threshold(const GateOptions *options, bool paired);
bool exceeds(double ratio, double threshold);
