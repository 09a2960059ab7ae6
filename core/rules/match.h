// Finding the first rule whose pattern matches an abstraction, or an application.
#pragma once

#include "core/rules/rule_set.h"
#include "core/rules/tree.h"

enum { INDEXED_BINDERS = 10 };

typedef struct {
    const Rule *rule;
    // How many of the pattern's tests, in order, are those of the candidate before. If that one
    // fails among them so does this one, which passes over most of a family without a match.
    size_t shared_tests;
    Tally *firings; // from the first one on
} Candidate;

typedef VECTOR(Candidate) Candidates;

typedef struct {
    // The rules to try on a term that starts with 1, 2, ... abstractions; the last for any more.
    Candidates by_binders[INDEXED_BINDERS];
    Candidates simplifications;
    Candidates final;
} RuleIndex;

void rule_index_add(RuleIndex *index, const Rule *rule);

// What all the matches of one translation share.
typedef struct {
    size_t variables; // made so far
    // Matching adds the nodes that it makes, and gives up, with any answer, past the most.
    size_t work;
    size_t most_work;
    const Expr *before_renaming; // the last abstraction that was renamed, and its copy
    const Expr *after_renaming;
} Matcher;

// The variables of the binders all differ, and none is free in the whole term, so a right side
// can put any of them around any part and capture nothing.
typedef struct {
    const Expr *slots[MAX_RULE_NAMES];
} Match;

// The reference whose getter or setter is in a slot.
const Reference *match_reference(const Expr *accessor);

INLINE const Candidates *rule_index_for(const RuleIndex *index, const Expr *lambda) {
    size_t inner = 0;
    for (const Expr *body = lambda->body; body->kind == EXPR_LAMBDA && inner + 1 < INDEXED_BINDERS;
         body = body->body)
        inner++;
    return &index->by_binders[inner];
}

// NULL if no rule matches.
Candidate *match_first(Matcher *matcher, const Candidates *candidates, const Expr *expr,
                       Match *match);
