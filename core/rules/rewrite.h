// Step C: variable elimination by a set of rules (Cohen, Giavitto and Michel, section 2.2.4).
#pragma once

#include "core/rules/algorithm.h"
#include "core/rules/tree.h"

// An algorithm, indexed for matching. It serves any number of programs.
typedef struct Rewriter Rewriter;

const Rewriter *rewriter_new(const Algorithm *algorithm);

// The tree of symbols for a term that is purified in full. Fails with STATUS_TOO_LARGE, or
// with STATUS_INPUT if the rules leave an abstraction or do not end. Each rewrite goes to `trace`,
// which may be NULL. A variable whose index reaches outside the term stays in the tree, by name.
const Expr *rewriter_translate(const Rewriter *rewriter, const Term *term, FILE *trace);
