// A trial is a closed term with what the reference evaluator makes of it.
#pragma once

#include "core/support/random.h"
#include "harness/check/reference/reference.h"

typedef struct {
    const Term *term;
    Behaviour expected; // its status is STATUS_TIMEOUT if the reference ran out of fuel
    bool gives_data;    // a value with no function in it
} Trial;

typedef VECTOR(const Trial *) Trials;

// The trial of `term` and then, if the value holds a function, trials of terms that apply it.
// Where the semantics is pure, the term loses its effects first.
Trials trials_probing(const Term *term, Semantics semantics, Random random);

// Numbered groups of trials. The same number always gives the same group, in any process.
typedef struct {
    size_t count;
    Trials (*group)(const void *data, size_t number);
    const void *data;
    size_t reserve; // nodes of code to spend on terms with a large translation
} Supply;

// Each group has a generator of its own, so it can be made again from its number alone.
Random supply_random(uint64_t seed, size_t number);

// One group for each of the closed `terms`, without probing.
Supply supply_of_terms(Terms terms, Semantics semantics);
