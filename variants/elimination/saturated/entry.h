// A saturated combinator before it has its operands.
#pragma once

#include "variants/elimination/saturated/bodies.h"

// The function that takes the operands, those in `captured` first, and gives the closure.
Value saturated_entry(const SaturatedCombinator *combinator, uint32_t captured);
