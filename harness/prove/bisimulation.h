// One case of the proof of a rule, by eager normal form bisimulation (Støvring and Lassen, "A
// complete, co-inductive syntactic theory of sequential control and state", 2007).
#pragma once

#include "harness/prove/machine.h"

// The next event of each side.
typedef struct {
    Event events[SIDES];
    size_t turn;                // of the path, when they happen
    Symbolic *result;           // what the context gives back to both, or NULL
    Symbolic *functions[SIDES]; // or else two that were handed over, which it calls
    Symbolic *argument;         // on this
} Round;

typedef enum {
    MISMATCH_NONE,
    MISMATCH_EVENTS, // of the last round
    MISMATCH_VALUES, // in its operands
    MISMATCH_STORE,
    MISMATCH_TOO_LONG,
} Mismatch;

typedef struct {
    const Rule *rule;
    Path path;
    VECTOR(Round) rounds;
    bool excluded;  // the rule's conditions do not hold
    bool ill_typed; // the left side ends in a type error, and that was assumed not to happen
    Mismatch mismatch;
    const Location *location;    // of MISMATCH_STORE
    Symbolic *differing[SIDES];  // of that or of MISMATCH_VALUES; NULL for an unset reference
    const Event *lost_tail_call; // one of the left side that the right side makes elsewhere
} Case;

typedef struct {
    uint32_t atoms; // these two as in a SymbolicMachine
    bool runs_control;
    bool well_typed; // the left side ends in no type error
} Premises;

Case *bisimulate(const Rule *rule, Premises premises, Answers *answers);
