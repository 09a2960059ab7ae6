// The programs of a run: a suite's entries as the command line changes them, with their texts.
#pragma once

#include "harness/plan/answers.h"

typedef struct {
    Strings programs;    // names in the suite, shipped names or paths; may be empty
    Sizes sizes;         // may be empty
    const char *dialect; // of the programs that are not shipped; may be NULL
    bool middle_size;    // keep one size of each program; of two middle ones, the first
    bool normalises;     // every program
} ProgramSelection;

typedef struct {
    SuiteEntry entry;   // with a name that no other text has, and at least one size
    const char *source; // it parses; NULL if the entry is generated
    Task task;
    Answer normal_form; // from X.nf.lam
    ProgramPlace place;
} Selected;

typedef VECTOR(Selected *) SelectedPrograms;

// Bad input fails here, before anything is measured.
SelectedPrograms selection_apply(const ProgramSelection *selection, const Suite *suite);
