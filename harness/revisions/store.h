// A store is a folder with a results file for each commit and metric: COMMIT-METRIC-HASH.json,
// where the hash is of what was asked for. A file appears whole and no other is changed, so jobs
// can share the folder, and stores on a git branch merge. Runs under way are in .running/, which
// git ignores.
#pragma once

#include "harness/revisions/project.h"

// Measures those of the commits that the store lacks, and with `retries` those that it records as
// not building. Returns the exit code.
int store_track(const Project *project, const char *folder, const Strings *commits, bool retries);
