// What the machine may have done to the times of two separate runs, as far as they show it.
#pragma once

#include "harness/gate/comparison.h"

// Each is a factor on the cell's new time over its old, and 1 if the runs show nothing.
typedef struct {
    double waiting; // from samples that waited for a core, more in one run than in the other
    double spread;  // the most that drift may have added or taken away; at least 1
    double common;  // a change that the cells of all other variants share
    bool waited;
} Drift;

// `timed` are all the cells whose times are compared, and `change` is one of them.
Drift drift_of(const CellChanges *timed, const CellChange *change);
