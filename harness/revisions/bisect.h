// The search for the first slow commit.
#pragma once

#include "harness/gate/comparison.h"
#include "harness/revisions/project.h"

// Returns 0 if it names one commit, 1 if `bad` is not slower than `good`, and 2 if it cannot tell.
int bisect_run(const Project *project, const Commit *good, const Commit *bad,
               const GateOptions *options);
