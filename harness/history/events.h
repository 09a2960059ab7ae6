// A history in words, for the terminal and for the page alike. All text is plain.
#pragma once

#include "harness/history/history.h"

// What one commit, or one range of them, did to one variant by one metric.
typedef struct {
    Changes changes;      // the worst first; none if cells broke
    const Trace *trace;   // of the worst
    const char *headline; // "+8.2% time in mine, not accepted"
    const char *place;    // "Step at 1a2b3c4"
    const char *subject;  // of the last commit that `place` names; "" if unknown
    Strings cells;        // "fib-omega 24: 10.0 ms to 10.8 ms, +8.2%"
    Strings causes;       // of the worst
    Fate fate;
} Event;

typedef VECTOR(Event *) Events;

// In the order of the history's changes, after the cells that broke.
Events events_of(const History *history);
