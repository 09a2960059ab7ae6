// The regression gate: the verdict on a new run, given an old one. docs/regression.md has the
// rules.
#pragma once

#include "harness/gate/comparison.h"

// Prints the comparison on standard output and returns the exit code: 1 after a regression, else 2
// if `newer` is unfinished or a regression may hide among the cells that are not judged, else 0.
// `options` may be NULL.
int gate_run(const Results *older, const Results *newer, const GateOptions *options);
