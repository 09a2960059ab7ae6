// Results made up for the tests of compare, export and merge.
#pragma once

#include "core/support/random.h"
#include "harness/results/results.h"
#include "tests/support/support.h"

// The frozen file of format 1, in a shell command.
#define FROZEN "\"$SOURCE/tests/harness/results/format-1.json\""

Results *made_up_run(Metric metric);

// An ok cell of size 10, without measurements.
Cell *made_up_cell(Results *results, const char *program, const char *variant);

double random_normal(Random *random);

// Adds `rounds` samples around `nanoseconds`, whose logarithms have the deviation `noise`.
void add_samples(Cell *cell, size_t rounds, double nanoseconds, double noise, Random *random);

// Writes to the scratch folder.
void save(const Results *results, const char *name);

// The cell at `position`, to be changed.
Cell *fixture_edit(Results *results, size_t position);

#define SERIES(...) \
    ((Series){(double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double)})

// `count`, ..., 2, 1.
Series counting_down(size_t count);
