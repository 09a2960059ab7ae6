// Results files for the tests of the report.
#pragma once

#include "tests/support/support.h"

// For a shell command.
#define FIXED "\"$SOURCE/tests/harness/report/fixed.json\""

// A cell of size `size` whose six samples all take `milliseconds`.
const char *steady_cell(const char *program, int size, const char *variant, double milliseconds);

// Writes a results file in the scratch folder. `keys` is JSON members, each followed by a comma.
#define RESULTS_FILE(name, keys, ...) results_file(name, keys, (const char *[]){__VA_ARGS__, NULL})
void results_file(const char *name, const char *keys, const char *const *cells);

// Runs `varelim report ARGUMENTS -o out`, which must succeed.
Ran report_with(const char *arguments);

// The contents of a file that it wrote, by its path in the report.
const char *written(const char *path);
