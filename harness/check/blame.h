// Finds the rule at fault among those that fired on a counterexample.
#pragma once

#include "harness/check/stages.h"

typedef struct {
    Strings fired;        // the names of the rules that fired
    Strings guilty;       // of those, the ones that the evidence is strongest against
    bool removal_repairs; // without a guilty rule, the counterexample runs as it should
    bool needs_pre_evaluation;
} Blame;

// `convicted` is the name of a rule that is known to be at fault, or NULL.
Blame blame(const Subject *subject, const Finding *counterexample, const char *convicted,
            uint64_t seed);
