// What the tests of `bench` share.
#pragma once

#include "harness/results/results.h"
#include "tests/support/support.h"

// The results file of that name in the scratch folder.
Results *scratch_results(const char *name);

// The cell, which must exist and have that status.
const Cell *assert_cell(const Results *results, const char *program, int64_t size,
                        const char *variant, Status status);

// Writes peers.json, with a peer `mock` for the program `double`, and double.lam. The peer is a
// shell script that gets the size as $1.
void scratch_peer(const char *script);
