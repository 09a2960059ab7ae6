// An estimate of the instructions that a translation takes to run. Nothing runs: each rewrite is
// charged for its combinator as often as its regions are evaluated.
//
// The estimate ranks proposals. A figure that is printed or written says so if it comes from here.
#pragma once

#include "core/rules/algorithm.h"
#include "harness/profile/translation.h"

// The evaluations of the workload's regions must have been counted.
double model_instructions(const Translation *translation, Calls calls);

// Whether a part of a pattern is `if … then … else …`.
bool shape_is_conditional(const Shape *shape);
