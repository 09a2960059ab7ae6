// What a series of runs shows: its changes, and whether the newest commit is slower for them.
#pragma once

#include "harness/history/archive.h"
#include "harness/history/changes.h"

// Starts as {0}, which asks for the defaults.
typedef struct {
    const double *instruction_threshold; // in per cent
    const double *time_threshold;
    const char *branch;
} HistoryOptions;

typedef struct {
    const Archive *archive;
    Timeline timeline;
    Traces traces;
    Changes changes; // the slowdowns that stand first; then the worst first
    Traces broken;   // those that fail at the newest commit, and were ok before
} History;

const History *history_of(const Archive *archive, const HistoryOptions *options);

const Stop *history_stop(const History *history, const Mark *mark);

typedef struct {
    int exit_code; // 1 if the newest commit is slower, else 2 if that may be hidden, else 0
    const char *sentence;
} HistoryVerdict;

HistoryVerdict history_verdict(const History *history);
