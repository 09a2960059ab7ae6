// Which terms a check tries: the same ones for the same seed, budget and rules.
#pragma once

#include "harness/check/search.h"

typedef struct {
    uint64_t seed;
    size_t terms;    // before probing; 0 for the default, which is less where loading is slow
    bool well_typed; // as in a Subject
} Budget;

typedef struct {
    const char *description; // "random terms"
    Supply supply;
    Totals totals; // set by stages_run
} CheckStage;

typedef VECTOR(CheckStage *) CheckStages;

// In the order to try them.
CheckStages stages_for(const Subject *subject, Budget budget);

// The first difference. If there is none, the totals and the firings of all the stages.
Finding stages_run(const Subject *subject, const CheckStages *stages);
