// The evaluator that `check` trusts. It reads source terms, and shares only the first-order
// primitives and the error messages with the variants.
#pragma once

#include "core/evaluator.h"
#include "harness/check/behaviour.h"

typedef struct {
    Strategy strategy;
    bool reentrant; // an escape function outlives its expression
} Semantics;

Semantics semantics_of(const Evaluator *evaluator);

// The status is STATUS_TIMEOUT if the closed `term` has not ended after `fuel` transitions.
// Otherwise `*value` is its value, if it has one; a function in it cannot be applied.
Behaviour reference_run(const Term *term, Semantics semantics, long fuel, Value *value);
