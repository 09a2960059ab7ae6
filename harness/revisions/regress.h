// The gate on the work tree, against a commit.
#pragma once

#include "harness/gate/gate.h"
#include "harness/revisions/project.h"

// Prints the gate's table of results that have two sides, then why each regression is one.
// Returns as gate_run does.
int regress_explain(const Results *results, const GateOptions *options);

// Returns the exit code of `compare`, over all metrics. `folder`, unless it is NULL, gets
// METRIC.json and summary.md.
int regress_run(const Project *project, const Commit *base, GateOptions options,
                const char *folder);
