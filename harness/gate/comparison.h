// Judging two runs cell by cell.
#pragma once

#include "harness/gate/verdict.h"

// In the order of the cells of `newer`, then the missing ones.
CellChanges comparison_changes(const Results *older, const Results *newer,
                               const GateOptions *options);
