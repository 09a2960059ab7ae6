// What may make the figures of a run unreliable.
#pragma once

#include "harness/results/results.h"

// About a busy machine, short samples, few rounds and unchecked answers.
Strings warnings_of(const Results *results);
