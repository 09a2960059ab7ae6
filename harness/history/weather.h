// Telling a slow day from a slow commit. A commit to one variant leaves the others of its run where
// they were, and a slow machine does not.
#pragma once

#include "harness/history/series.h"

// Sets the `company` of each mark.
void weather_find_company(const Stretches *stretches);

// Takes the `residual` of each mark, its distance from the level that lasts, and sets `day` and
// `is_disturbed`.
void weather_estimate(const Stretches *stretches);

// The deviation of normal noise that would give these values. A stray one does not count.
double robust_deviation(const Series *values);
