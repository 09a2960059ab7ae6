// The steps and drifts of a history.
#pragma once

#include "harness/history/series.h"

// Identifier, and words for it.
#define FATES(X)                     \
    X(STANDS, "not accepted")        \
    X(ACCEPTED, "accepted")          \
    X(UNDONE, "undone since")        \
    X(RETIRED, "no longer measured") \
    X(IMPROVEMENT, "an improvement")

typedef enum {
#define X(identifier, words) FATE_##identifier,
    FATES(X)
#undef X
} Fate;

typedef struct {
    const Trace *trace;
    const Stretch *stretch;
    Move move;       // among the marks of the stretch
    Move range;      // within which a step may lie, for all that the noise shows
    double size;     // the logarithm of the new level over the old
    double error;    // of the size
    double accepted; // of the size
    bool is_shared;  // the other variants moved with it
    Fate fate;
    Strings causes;
} Change;

typedef VECTOR(Change *) Changes;

// By trace, then by commit. The traces have their levels.
Changes changes_of(const Traces *traces);

bool change_is_step(const Change *change);
const Mark *change_before(const Change *change);
const Mark *change_after(const Change *change);
