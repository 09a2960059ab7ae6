// Step C: variable elimination by a set of rules (Cohen, Giavitto and Michel, section 2.2.4).
#pragma once

#include "core/rules/algorithm.h"
#include "core/rules/tree.h"

// An algorithm, indexed for matching. It serves any number of programs.
typedef struct Rewriter Rewriter;

const Rewriter *rewriter_new(const Algorithm *algorithm);

// The tree of symbols for a term that is purified in full or, by need, for a pure one that keeps
// NATIVE_BY_NEED. Fails with STATUS_TOO_LARGE, or with STATUS_INPUT if the rules leave an
// abstraction or do not end. Each rewrite goes to `trace`, which may be NULL. A variable whose
// index reaches outside the term stays in the tree, by name.
const Expr *rewriter_translate(const Rewriter *rewriter, const Term *term, FILE *trace);

typedef enum {
    STEP_RULE,           // `after` is the result as the rule writes it, before any further step
    STEP_PRE_EVALUATION, // of the application `before`
    STEP_REUSE,          // `after`, an equal term from earlier, takes the place of `before`
} StepKind;

typedef struct {
    StepKind kind;
    const Algorithm *algorithm;
    size_t number; // in its translation, from 1
    const Rule *rule;
    const Expr *before;
    const Expr *after;
} RewriteStep;

// From now on each step of each translation in this process goes to `listener`, unless it is NULL.
void rewriter_report_steps(void (*listener)(const RewriteStep *step));

// Hears of a translation as it goes. For each abstraction, `begin`, `match` and `end` nest.
typedef struct RewriteObserver RewriteObserver;

struct RewriteObserver {
    // `lambda` stands for `term` of the program. This comes before any rewrite.
    void (*source)(RewriteObserver *self, const Term *term, const Expr *lambda);
    void (*begin)(RewriteObserver *self, const Expr *lambda);
    void (*match)(RewriteObserver *self, const Rule *rule, const Expr *lambda); // as it is matched
    void (*end)(RewriteObserver *self, const Expr *code);
    // What to put into the code for this occurrence of a combinator.
    const Expr *(*symbol)(RewriteObserver *self, const Expr *combinator);
};

const Expr *rewriter_observe(const Rewriter *rewriter, const Term *term, RewriteObserver *observer);
