// What the gate can judge of a cell beside its speed: `--gate allocation,peak,code-size,load`.
#pragma once

#include "harness/results/results.h"

typedef struct {
    const char *name;
    double (*amount)(const Cell *cell); // negative if the cell does not record it
    const char *(*format)(double amount);
    double threshold;  // in per cent
    double least_rise; // a smaller one is noise, whatever its share
    bool is_exact;     // the same on every machine and in every run
    bool is_time;
} Resource;

typedef VECTOR(const Resource *) Resources;

// Fails with the nearest name.
const Resource *resource_named(const char *name);
