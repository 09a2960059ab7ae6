// What the gate is asked, and what it says of each cell.
#pragma once

#include "harness/gate/acceptance.h"
#include "harness/gate/resources.h"
#include "harness/results/statistics.h"

// Starts as {0}, which asks for the defaults.
typedef struct {
    const double *instruction_threshold; // in per cent; NULL for the default
    const double *time_threshold;
    bool markdown;
    Resources resources;     // judged beside the metric
    Acceptances acceptances; // of the commits between the two runs
    FILE *stream;            // for a Markdown summary, in place of both standard streams
} GateOptions;

// Identifier, words for it, and whether it is a judgement: whether the cell could have failed.
#define VERDICTS(X)                             \
    X(REGRESSED, "regression", true)            \
    X(BROKEN, "regression: no longer ok", true) \
    X(ANSWER, "regression: new answer", true)   \
    X(ACCEPTED, "slower, accepted", true)       \
    X(IMPROVED, "improved", true)               \
    X(SAME, "within threshold", true)           \
    X(NOISE, "not significant", true)           \
    X(MENDED, "now ok", false)                  \
    X(FAILING, "ok in neither", false)          \
    X(CHANGED, "program changed", false)        \
    X(NEW, "new cell", false)                   \
    X(MISSING, "missing cell", false)           \
    X(UNTIMED, "nothing measured", false)       \
    X(UNJUDGED, "not judged", false)

typedef enum {
#define X(identifier, words, judged) VERDICT_##identifier,
    VERDICTS(X)
#undef X
        VERDICT_COUNT
} Verdict;

const char *verdict_words(Verdict verdict);
bool verdict_is_judgement(Verdict verdict);
bool verdict_is_regression(Verdict verdict);

// What became of one cell by one metric, or in one resource.
typedef struct {
    const Cell *before; // NULL for a new cell
    const Cell *after;  // NULL for a missing one
    Metric metric;
    Verdict verdict;
    Estimate ratio;           // after over before; unknown where the two are not comparable
    const char *note;         // the rule that was applied, or why none could be; may be NULL
    bool suspect;             // it is not judged, and may have regressed
    const Resource *resource; // what was compared, if not the metric
} CellChange;

typedef VECTOR(CellChange *) CellChanges;
