// The proof of one rule. By value every case agrees, or assumes of integers what none can meet. By
// need its sides convert.
//
// This file and those that it includes are all that "proved" rests on. They run no program.
#pragma once

#include "core/rules/conversion/conversion.h"
#include "harness/prove/bisimulation.h"
#include "harness/prove/solver.h"

// A case and, if it has a mismatch, what the solver made of it.
typedef struct {
    const Case *found;
    Solution solution;
} JudgedCase;

typedef VECTOR(JudgedCase) JudgedCases;

typedef struct {
    const Rule *rule;
    bool proved;
    bool needs_types;      // it is proved only where the left side ends in no type error
    const Rule *relies_on; // an earlier rule that leaves this one only atoms for a `u`, or NULL
    const Case *loses_tail_call;
    JudgedCases leads; // the first cases that stand in the way; none if there were too many cases
    JudgedCases cases; // all, if they are kept
    const Conversion *conversion; // by need, in place of the cases
} Proof;

Proof proof_of(const Algorithm *algorithm, size_t position, bool keep_cases);

// The same, or failing that a proof for where the left side ends in no type error.
Proof proof_if_well_typed(const Algorithm *algorithm, size_t position, bool keep_cases);
