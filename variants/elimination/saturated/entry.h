// A saturated combinator before it has its operands.
#pragma once

#include "core/support/site.h"
#include "variants/elimination/saturated/bodies.h"

// The function that takes the operands, those in `captured` first, and gives the closure.
Value saturated_entry(const SaturatedCombinator *combinator, uint32_t captured);

// A library function as one that takes all its operands in one call.
Value saturated_row(const Host *row);

// The same combinator, whose entries the counting executable also counts at `site`.
const SaturatedCombinator *saturated_copy(const SaturatedCombinator *combinator, Site *site);
