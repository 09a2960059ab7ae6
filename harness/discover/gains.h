// What the found rules are worth, once the search is over.
#pragma once

#include "harness/discover/counter.h"
#include "harness/discover/rule_file.h"
#include "harness/render/grid.h"
#include "harness/results/statistics.h"

// On one group of programs.
typedef struct {
    Benchmarks benchmarks;
    // Item n is for the starting set with the first n rules found, and has each benchmark's count.
    VECTOR(const double *) instructions;
    Benchmarks timed; // the same programs, at sizes that can be timed
    VECTOR(Estimate) speedups;
} Gains;

// `counter` is for `benchmarks`. Both return false if there was an interruption.
bool gains_count(Gains *gains, const Discovery *discovery, Counter *counter);
bool gains_time(Gains *gains, const Discovery *discovery);

// Credits each rule with what it gives over just those rules before it that were kept.
void gains_credit(const Gains *trained, Discovery *discovery);

const Grid *gains_table(const Discovery *discovery, const Gains *trained, const Gains *held_out);

// The mean gain in instructions for each number of rules.
const Grid *gains_curve(const Discovery *discovery, const Gains *trained, const Gains *held_out);
