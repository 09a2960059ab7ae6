// Runs in the order of their commits.
#pragma once

#include "harness/gate/acceptance.h"
#include "harness/git/git.h"

// What a cell's samples come to.
typedef struct {
    double median; // 0 without samples
    double error;  // of the median's logarithm
    bool waited;   // for a core
} Gauge;

typedef struct {
    const char *path;
    const Results *results;
    const Gauge *times; // one for each cell, in an Archive
} Run;

typedef VECTOR(const Run *) Runs;

// A commit that was measured. A run of a tree with changes, or of no known commit, is one by
// itself.
typedef struct {
    const char *commit;      // as its files name it, or else the path of its file
    const char *label;       // short, for people
    const char *subject;     // "" if unknown
    Runs runs;               // the latest last
    Acceptances acceptances; // its own, and those of the commits since the stop before
    bool follows_gap;        // its first parent is known, and is not the stop before
} Stop;

typedef VECTOR(Stop *) Stops;

typedef enum { ORDER_BY_GIT, ORDER_BY_RECORDED_PARENTS, ORDER_BY_DATES } Order;

typedef struct {
    Stops stops; // the oldest first
    Order order;
    Stops left_out; // not among the first parents of `tip`
    const char *tip;
    bool shallow; // git could not give the order, because the clone is
} Timeline;

// Of the repositories that hold `folders`, of which there may be none, the one that knows most of
// the commits is asked. Where those are not on one line, the first parents of `branch` count, or
// of HEAD if it is NULL.
Timeline timeline_of(const Runs *runs, const Strings *folders, const char *branch);

// The commit that was measured; "" if the file does not say.
const char *results_commit(const Results *results);

// Seven digits, and + for a tree with changes.
const char *commit_label(const char *commit);
