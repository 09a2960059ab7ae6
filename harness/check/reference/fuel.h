// The bound on a run of the reference evaluator.
#pragma once

#include "core/runtime/value.h"

// Fails with STATUS_TIMEOUT once there is no more.
void fuel_spend(long *fuel, size_t steps);

// Values share their parts, so a few steps can make one that takes for ever to print or compare.
void fuel_spend_on_parts(long *fuel, Value value);

// For giving `argument` to a library function.
void fuel_spend_on_call(long *fuel, Value function, Value argument);
