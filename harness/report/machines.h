// Machines side by side, as in the paper's Figure 5. Each speedup is formed on one machine.
#pragma once

#include "harness/report/report.h"
#include "harness/results/machines.h"

bool machines_equal(const Machine *left, const Machine *right);

// A table and a figure, if the current files and the published figures have speedups in time over
// one baseline for the same program on different machines.
void machines_add(Report *report, const char *focus);

typedef struct {
    const char *name;
    const char *value; // "" if unknown
} Setting;

typedef VECTOR(const Setting *) Setup;

// With the same names for every file.
Setup machines_setup(const Results *results);

// What each file was measured on and with.
Grid *machines_setup_table(const Studies *studies);
