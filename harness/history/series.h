// The measurements of each cell over the commits. A Trace has all those of one metric. It is split
// into Stretches, within which they can be compared: these follow each other, or alternate if the
// machines do.
#pragma once

#include "harness/history/levels.h"
#include "harness/history/timeline.h"
#include "harness/results/obstacle.h"

typedef struct {
    const Run *run;
    const Cell *cell;
    size_t stop;       // its place in the timeline
    Gauge gauge;       // for instructions, `median` is the count
    bool is_witnessed; // the run timed another variant too
    // These are set by weather.h, in logarithms.
    double company; // how far the other variants of the run are from their usual cost
    double residual;
    double day;        // what the machine added, by the other variants of the run
    bool is_disturbed; // the machine added, or took, far more than on most days
} Mark;

typedef VECTOR(Mark *) Marks;

typedef struct {
    Marks marks;    // one for each of its commits
    Obstacle split; // from the mark before its first
    // These are set by detection.h.
    Signal signal;
    double noise; // the deviation of an ordinary point
    Fit fit;
} Stretch;

typedef VECTOR(Stretch *) Stretches;

typedef struct {
    const Cell *cell; // for its program, size and variant
    Metric metric;
    Stretches stretches; // the one that was added to last is last
    const Mark *broken;  // the first of the failures that it ends with, if it was ok before them
    bool is_current;     // the newest run of its suite has the cell
} Trace;

typedef VECTOR(Trace *) Traces;

// The runs are those of an Archive. Of several of one commit in one stretch, the latest counts.
Traces traces_of(const Timeline *timeline);

Measurement mark_measurement(const Mark *mark);
const Mark *stretch_last(const Stretch *stretch);

// "fib-omega 24".
const char *trace_row(const Trace *trace);
