// What the machine may have done to the times of two separate runs, as far as they show it.
#pragma once

#include "harness/results/statistics.h"

typedef struct {
    const Cell *before;
    const Cell *after;
} CellPair;

typedef VECTOR(const CellPair *) CellPairs;

// Each is a factor on the cell's new time over its old, and 1 if the runs show nothing.
typedef struct {
    double waiting; // from samples that waited for a core, more in one run than in the other
    double spread;  // the most that drift may have added or taken away; at least 1
    double common;  // a change that the cells of all other variants share
    bool waited;
} Drift;

// `timed` are all the cells whose times are compared, and `pair` is one of them.
Drift drift_of(const CellPairs *timed, const CellPair *pair);
