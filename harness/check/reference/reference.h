// The evaluator that `check` trusts. It reads source terms, and shares only the first-order
// primitives, the library and the error messages with the variants.
#pragma once

#include "core/evaluator.h"
#include "harness/check/reference/behaviour.h"

typedef struct {
    Strategy strategy;
    bool reentrant; // an escape function outlives its expression
    bool pure;      // only pure terms are tried, and only those that give data are compared
} Semantics;

Semantics semantics_of(const Evaluator *evaluator);

// The status is STATUS_TIMEOUT if the closed `term` has not ended after `fuel` transitions.
// Otherwise `*value` is its value, if it has one; a function in it cannot be applied.
Behaviour reference_run(const Term *term, Semantics semantics, long fuel, Value *value);

// An abstraction that has been entered and has not returned. A tail call counts too, but a loop of
// tail calls is kept once.
typedef struct Call {
    const Term *site; // the application
    size_t times;     // more than 1 in a loop
    const struct Call *caller;
    const void *continuation; // which a tail call shares with its caller
} Call;

typedef struct {
    const Term *site;  // the application, `if` or `!r` whose step was the last
    const Call *calls; // the innermost, or NULL
} Backtrace;

// The same with no limit on fuel, and `*backtrace` says where the run ended.
Behaviour reference_trace(const Term *term, Semantics semantics, Backtrace *backtrace);
