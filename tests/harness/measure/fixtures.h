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

// A shell function: `await COMMAND...` polls until the command succeeds, or exits with 99.
#define AWAIT "await() { for _ in $(seq 3000); do \"$@\" && return; sleep 0.02; done; exit 99; }\n"

// A shell function: whether the process whose number is in the file $1 has ended.
#define GONE "gone() { ! grep -qs '^State:.[^Z]' \"/proc/$(cat \"$1\")/status\"; }\n"

#define assert_exit(ran, code) \
    cr_assert_eq((ran).exit_code, code, "exit %d:\n%s%s", (ran).exit_code, (ran).out, (ran).err)
