// Measuring one revision, or two in the same rounds.
#pragma once

#include "harness/revisions/side.h"

typedef struct {
    const Side *newer;
    const Side *older; // or NULL
    Settings settings;
    Cells only;       // if there are any, no cell but those with their keys
    const char *path; // of the results; NULL for a temporary file
    bool resumes;     // from that file, if it is of the same run
} Sitting;

// The results of `newer`, whose `against` are those of `older`.
Results *sitting_measure(const Sitting *sitting);

// Of what the project asks of every commit: programs, sizes, variants and the machine's name.
const char *project_yardstick(const Project *project);
