// Runs trials on a variant until one differs. The variant runs in another process, so that a crash
// or an endless loop is one more way to differ.
#pragma once

#include "harness/check/subject.h"
#include "harness/check/trial.h"

typedef struct {
    size_t agreed;
    size_t probes;    // of those that agreed
    size_t undecided; // the reference ran out of fuel
    size_t too_large;
    size_t without_data; // where only data is compared
    size_t showing_eta;  // where the variant uses η
    size_t ill_typed;    // where the subject is well_typed
} Totals;

typedef struct {
    const Trial *trial; // NULL if none differs
    Behaviour actual;
    Totals totals;
    // For each of the subject's rules, whether it fired on the trial that differs, or on any trial
    // if none does.
    const bool *fired;
} Finding;

// Fails if the variant refuses a term, as a set does that lacks a rule.
Finding search(const Subject *subject, Supply supply);

// The same for one closed term.
Finding search_term(const Subject *subject, const Term *term);
