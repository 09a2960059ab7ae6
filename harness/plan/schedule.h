// The order of the samples in a round, and when the rounds end.
#pragma once

#include "harness/plan/plan.h"

// Those still being measured, shuffled by the seed, the row and the round alone. Twins
// stay side by side, and either may come first.
CellSlots schedule_round(const Row *row, int64_t seed, int64_t round);

// Whether an interval of the ratio of these samples is too wide to stop at.
bool schedule_wants_more(const Series *numerators, const Series *denominators, double precision);

// Whether to take another round, after `rounds` that took `seconds` in all.
bool schedule_continues(const Row *row, const Settings *settings, int64_t rounds, double seconds);
