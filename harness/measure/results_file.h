// The results file of a run in progress. It is valid at every moment, and holds whole rounds only.
#pragma once

#include "harness/plan/plan.h"

typedef struct {
    const Plan *plan;
    const char *path;
    Results *results; // as last saved
    Strings notes;    // warnings that the cells do not show
    double saved_at;
    int reservation; // see file_reserve
} ResultsFile;

// A new file in the user's cache, for a run without -o.
const char *results_file_default_path(void);

// Writes the file at once, so that one that cannot be written, or that another run has open, is
// refused before measuring. With `resume`, the plan's cells become those of the file, if there is
// one and it is of the same run.
ResultsFile *results_file_open(const Plan *plan, const char *path, bool resume);

void results_file_save(ResultsFile *file);

// The same, unless that was done within the last second.
void results_file_save_sometimes(ResultsFile *file);

// The last save, and the only one that reaches a pipe or standard output.
void results_file_close(ResultsFile *file);
