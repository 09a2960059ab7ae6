// What a results file was measured on and with.
#pragma once

#include "harness/render/grid.h"
#include "harness/tables/study.h"

typedef struct {
    const char *name;
    const char *value; // "" if unknown
} SetupItem;

typedef VECTOR(const SetupItem *) Setup;

// With the same names for every file.
Setup setup_of(const Results *results);

// One column for each file.
Grid *setup_table(const Studies *studies);
