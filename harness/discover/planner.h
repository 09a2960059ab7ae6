// Choosing the next change to a draft, by the model alone. The same calls, from the same seed, give
// the same changes.
#pragma once

#include "harness/discover/draft.h"

typedef struct Planner Planner;

// A rule is added, removed, moved, or replaced by another.
typedef struct {
    const Draft *before;
    const Draft *after; // NULL if there is no change to make
    Name added;         // or NULL
    Name removed;       // or NULL; the same name if the rule is moved
} Change;

typedef struct {
    uint64_t seed;
    size_t effort;  // the most rewrites to spend on proposals for one change
    double caution; // a rule's merit is halved this many times for each bit of its rarity
    // By process_clock. After it, or an interruption, changes come at once and are of no use.
    double deadline;
} PlannerSettings;

Planner *planner_new(PlannerSettings settings);

bool planner_must_stop(const Planner *planner);

// The rule that is worth most, in its best place. It has been proved.
Change planner_add(Planner *planner, const Draft *draft);

// The removal of a rule that no longer pays; else a new rule, if the draft has fewer than
// `most_rules`; else a better rule or a better place for one that it has.
Change planner_next(Planner *planner, const Draft *draft, size_t most_rules);

// Whether the instructions that were counted for each workload bear a change out. If not, the
// planner takes that into account from now on.
bool planner_confirm(Planner *planner, Change change, const double *before, const double *after);

// The geometric mean of before[i] / after[i].
double mean_gain(const double *before, const double *after, size_t count);
