// One results file seen against one baseline: the rows, the columns and the ranking that all its
// tables and figures share.
#pragma once

#include "harness/results/statistics.h"

typedef struct {
    const char *variant;
    Estimate mean;
} RankedVariant;

typedef VECTOR(RankedVariant *) RankedVariants;

// Variants by falling geometric mean of their speedups, over the rows that all of them finished.
typedef struct {
    RankedVariants places;
    Cells rows;
} Ranking;

typedef struct {
    const Results *results;
    const char *name; // of the file, without folder or extension
    const char *baseline;
    Metric metric;
    Strings variants; // the baseline first; those of `bench --ablate` are left to their own table
    Strings programs; // those that were run
    Cells rows;       // one for each program and size that was run, by rising size
    Cells size_rows;  // the same for programs that were only translated
    // A variant that lacks a whole program would take it out of everyone's mean. So `broad` ranks
    // the others, and `narrow`, which is empty unless there is such a variant, takes it in.
    Ranking broad;
    Ranking narrow;
} Study;

typedef VECTOR(const Study *) Studies;

const Study *study_new(const Results *results, const char *name, const char *baseline);

// `row` is any cell of the program and size. The result may be NULL.
const Cell *study_cell(const Study *study, const Cell *row, const char *variant);
Estimate study_cost(const Study *study, const Cell *row, const char *variant);
Estimate study_speedup(const Study *study, const Cell *row, const char *variant);

// The heading of a variant's column or row: its name, with a mark if its rules are refuted.
const char *study_label(const Study *study, const char *variant);

// The rows of one program.
Cells study_rows_of(const Study *study, const char *program);

// Why `variant` has no speedup in `row`, in a word or two.
const char *study_absence(const Study *study, const Cell *row, const char *variant);

// The rows in which a variant beats the baseline, loses to it, or is inside the noise.
typedef struct {
    size_t faster;
    size_t slower;
    size_t level;
} Score;

Score study_score(const Study *study, const char *variant);

// The geometric mean of the speedups of `variant` over `baseline`, in those of `rows` that both
// finished; its `rounds` is their number.
Estimate study_mean(const Study *study, const Cells *rows, const char *variant,
                    const char *baseline);

// Unknown if the variant has no place.
Estimate ranking_mean(const Ranking *ranking, const char *variant);

// By falling mean, unknown ones last, equal ones as they stood.
void places_sort(RankedVariants *places);

// The part of a cell's time that the collector took; negative if that was not recorded.
double cell_collector_share(const Cell *cell);
