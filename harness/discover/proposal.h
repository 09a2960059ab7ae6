// A cut as one rule with one combinator, in the words of a rule file.
#pragma once

#include "core/rules/rule_set.h"
#include "harness/discover/cut.h"

typedef struct {
    const Piece *cut;
    Name name; // of the rule; two proposals of one name are the same
    size_t operations;
    size_t demands; // how much its pattern asks of a term; a rule that hides another asks no more
    double rarity;  // roughly, in bits: how unlikely other code is to match it
} Proposal;

// NULL if the cut is too large, has two `let`s side by side, or would give back the abstraction
// that it matches. No name of `taken` is used again.
const Proposal *proposal_of(const Piece *cut, const RuleSet *taken);

// The declarations of the combinator and of the rule, each ending its line.
const char *proposal_text(const Proposal *proposal);

// That text, read. Each call gives a new Rule, whose Combinator belongs to no set.
Rule *proposal_rule(const Proposal *proposal);
