// The translation of a workload, with each rewrite and the region of the source that it is for.
#pragma once

#include "core/rules/rewrite.h"
#include "core/support/site.h"
#include "harness/profile/workload.h"

typedef struct {
    const Expr *written; // the abstraction as it came
    const Expr *matched; // and once those inside it had gone first, if they did
    const Rule *rule;
    const Expr *code;
    const Region *around; // where the abstraction is evaluated
    const Region *region; // where the body under the binders of the pattern is
    // The pattern covers the whole body of an abstraction of the source, but for its atoms.
    bool swallows;
} Rewrite;

// A combinator at one place in the code.
typedef struct {
    const Expr *combinator; // its symbol has a Site
    const Region *region;
} Occurrence;

typedef struct {
    const Workload *workload;
    const Expr *tree;
    VECTOR(const Rewrite *) rewrites; // in the order of their matches
    VECTOR(Occurrence) occurrences;   // if they were asked for
    Map region_by_lambda;
} Translation;

// Fails as rewriter_translate does. Of a workload that is thinned out, the cold abstractions have
// no rewrites, and the tree is not to be run.
const Translation *translation_of(const Rewriter *rewriter, const Workload *workload,
                                  bool with_occurrences);

// The region of the body of an abstraction of a Rewrite, which itself stands in `around`.
const Region *translation_region(const Translation *translation, const Expr *lambda,
                                 const Region *around);
