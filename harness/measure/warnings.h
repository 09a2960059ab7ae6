// What may make the figures of a run unreliable.
#pragma once

#include "harness/results/results.h"

enum { SHORT_SAMPLE_NS = 1000000 };

// About a build for debugging, a busy machine, short samples, few rounds and unchecked answers.
Strings warnings_of(const Results *results);
