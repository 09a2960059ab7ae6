// Made-up histories: a run for each commit, with the noise of a machine and planted changes.
#pragma once

#include "harness/history/history.h"
#include "tests/harness/results/fixture.h"

enum { EVERY = -1 };

typedef struct {
    size_t commit; // the first that has it
    double ratio;  // 0 for none
    size_t length; // of a drift, in commits, each of which has the ratio; 0 for a step
    int variant;   // or EVERY
    int program;   // or EVERY
} Planted;

// Shares are of the cost, and chances are for each commit.
typedef struct {
    size_t commits;
    int variants;
    int programs;
    Metric metric;
    double noise;     // the deviation of a cell's median
    bool heavy_tails; // Student's t with 3 degrees of freedom, in place of normal noise
    double lingering; // the correlation of that noise from one commit to the next
    double spikes;    // the chance that one cell is 10 to 60% slow
    double shared;    // the deviation that all cells of a run have in common
    double slow_days; // the chance that a run is 10 to 40% slow
    size_t spell;     // such a day lasts for up to so many commits more
    double uneven;    // and hits each cell by up to this share more or less
    Planted planted[2];
} Scenario;

typedef VECTOR(Results *) MadeUpRuns;

// Variants are v0, v1, ..., programs p0, p1, ...
MadeUpRuns made_up_history(const Scenario *scenario, uint64_t seed);

// Forty digits, whose order is not that of the numbers.
const char *made_up_commit(size_t number);

// It uses up the runs.
const History *analysed(const MadeUpRuns *runs);

// Writes store/NUMBER.json in the scratch folder.
void save_history(const MadeUpRuns *runs);
