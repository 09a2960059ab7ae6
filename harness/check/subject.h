// A variant under test: how a term is loaded and run on it, and how large its code will be.
#pragma once

#include "core/registry.h"
#include "harness/check/reference/reference.h"
#include "harness/check/terms/template.h"

enum { SUBJECT_MAX_DEPTH = 16 };

typedef struct {
    const Variant *variant;
    Semantics semantics;
    RuleOutlines rules;                // empty unless the variant is a set of rules
    const struct Algorithm *algorithm; // the same rules in full, if a rule file defines them
    Tallies tallies;                   // one for each rule
    bool uses_eta;                     // and takes only pure terms
    // The nodes that one leaf becomes under so many abstractions.
    size_t growth[SUBJECT_MAX_DEPTH + 1];
    size_t batch;    // how many terms to load as one program
    double seconds;  // of processor time, after which a run is taken to loop
    bool well_typed; // a term is left out if it ends in a type error on the reference
    // If not NULL, a term is left out when this rule fires on it.
    Tally *avoided;
    // If not NULL, a term is left out unless admits(term, filter).
    bool (*admits)(const Term *term, const void *filter);
    const void *filter;
} Subject;

// Whether each load runs the C compiler.
bool loads_slowly(const Evaluator *evaluator);

// It takes all code to be small.
Subject subject_unmeasured(const Variant *variant);

// Fails if the variant cannot translate the simplest abstractions.
Subject subject_of(const Variant *variant);

const RuleTemplate *subject_template(const Subject *subject, size_t rule);

// Roughly the size of the translation of `term`; 0 unless the variant is a set of rules.
size_t subject_expected_nodes(const Subject *subject, const Term *term);

void subject_forget_firings(const Subject *subject);

// On success `*code` is set. The firings add to the subject's tallies.
Outcome subject_load(const Subject *subject, const Term *term, void **code);
