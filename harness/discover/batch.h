// Many short runs in one process, so that callgrind starts once and the rules are read once.
//
//     varelim batch POOL COUNT [PROGRAM SIZE POSITIONS]...
//
// The first COUNT rules of the variant POOL are found ones. A run is translated with those at
// POSITIONS, such as 2,0,3, and then the rest of POOL. Each is made in a child of its own, from the
// same heap, as many at a time as there are cores. It prints "NUMBER PROCESS ANSWER", where the
// runs are numbered from 0.
#pragma once

#include "core/support/vector.h"

#define BATCH_COMMAND "batch"

// The function whose instructions callgrind counts.
#define BATCH_PHASE "batch_run_phase"

void batch_run(const Strings *operands);
