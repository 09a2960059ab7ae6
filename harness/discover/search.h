// Growing a set: the planner makes a few changes in a row, their instructions are counted in one
// batch, and they are kept up to the first that the counts do not bear out.
//
// Time decides nothing but where this ends. A search that is stopped has the set which the same
// search, left alone, has after one of its batches.
#pragma once

#include "harness/discover/counter.h"
#include "harness/discover/rule_file.h"

typedef struct {
    size_t most_rules;
    double seconds;
    // Called with the set so far, each time that it has changed.
    void (*keep)(const Discovery *discovery, const void *data);
    const void *data;
} SearchSettings;

typedef enum { SEARCH_FINISHED, SEARCH_OUT_OF_TIME, SEARCH_INTERRUPTED } SearchEnding;

// Fills in the rules and the credits of a Discovery. `counter` is for its training programs.
SearchEnding search_rules(Discovery *discovery, Counter *counter, SearchSettings settings);
