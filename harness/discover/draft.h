// A set under construction: found rules, then those of the starting set.
#pragma once

#include "harness/discover/model.h"
#include "harness/discover/proposal.h"

// A proposal that has been read.
typedef struct {
    const Proposal *proposal;
    Rule *rule;
} Found;

typedef VECTOR(Found) FoundRules; // in the order tried
typedef VECTOR(const Workload *) Workloads;

typedef struct {
    const Algorithm *start;
    Workloads workloads; // counted
    FoundRules rules;
    uint32_t conditionals; // bit n: `start` has a rule for a conditional under n variables
    // For each workload.
    const Translation **translations;
    double *estimates;
} Draft;

// The starting set with `rules`. Fails as rewriter_translate does.
const Draft *draft_new(const Algorithm *start, Workloads workloads, FoundRules rules);

// `draft` with `found` at `position`, and without the rules that it hides; or without the rule at
// `position`. NULL if some workload then has no translation, or if a found rule could run as a call
// a conditional that the starting set has a rule for. Both add the number of rewrites that
// they make to `*effort`.
const Draft *draft_with(const Draft *draft, Found found, size_t position, size_t *effort);
const Draft *draft_without(const Draft *draft, size_t position, size_t *effort);

Algorithm *draft_algorithm(const Algorithm *start, FoundRules rules);

// The position of the rule of this name, or the number of found rules.
size_t draft_position(const Draft *draft, Name name);

// Whether a found rule does the whole body of an abstraction of a workload. One that does a single
// operation may, if it fires somewhere else too.
bool draft_swallows(const Draft *draft);
