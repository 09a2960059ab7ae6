// Counting the instructions of a variant's cell.
//
// From one commit to the next most variants stay as they are, and counts do not mind the load. So a
// plan that `explains` counts the same build, rules and program once, and on several cores.
#pragma once

#include "harness/plan/plan.h"

// For the row's cells that have passed their rounds. It only makes the next function quicker.
void instructions_count_ahead(const Plan *plan, const Row *row);

Reply instructions_count(const Plan *plan, const Row *row, const CellSlot *slot,
                         int64_t *instructions);
