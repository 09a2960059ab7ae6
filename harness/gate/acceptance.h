// Slowdowns that are meant. A commit accepts one with a line in its message:
//
//     Accept-slowdown: VARIANT [PROGRAM] [PERCENT]
#pragma once

#include "harness/results/results.h"

typedef struct {
    const char *commit;
    const char *variant; // its name, its rule file, or "all"
    const char *program; // its name or its file; NULL for every program
    double ratio;        // the most that is accepted; INFINITY without a percentage
} Acceptance;

typedef VECTOR(const Acceptance *) Acceptances;

// Adds those of one commit. A line that cannot be read accepts nothing, and gets a warning.
void acceptances_add(Acceptances *acceptances, const char *commit, const char *message);

bool acceptance_covers(const Acceptance *acceptance, const Cell *cell);

// The greatest ratio that is accepted of the cell, and 1 if none is. Each commit adds to what the
// others accept.
double acceptances_ratio(const Acceptances *acceptances, const Cell *cell);
