// Fitting levels to all series together. What counts as a change in one depends on how many there
// are, and on the noise that the whole history shows. docs/history.md has the rules.
#pragma once

#include "harness/history/series.h"

// Sets the signal, noise and fit of every stretch of `metric`. `threshold` is in per cent.
void detect_levels(const Traces *traces, Metric metric, double threshold);
