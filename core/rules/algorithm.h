// A rule set with its modifiers applied: one algorithm of variable elimination.
#pragma once

#include "core/rules/rule_set.h"

typedef struct Algorithm {
    const char *name; // for messages
    const RuleSet *set;
    Rules rules; // those in force
    PreEval pre_eval;
    Calls calls;
    bool placed;
} Algorithm;

// NULL if a rule, a family or a member has this name; else "has no rule ..." and the nearest name.
const char *rule_set_lacks(const RuleSet *set, const char *name);

// The set as its files have it.
Algorithm *algorithm_of(const RuleSet *set, const char *name);

// Removes a rule, a family or a member. Fails with the nearest name if the set has no such rule.
void algorithm_remove(Algorithm *algorithm, const char *set_name, const char *rule_name);

const char *pre_eval_name(PreEval mode);

RuleListing algorithm_listing(const Algorithm *algorithm);

// As a rule file that gives the same code, with no include, family or schema.
void algorithm_print(Text *out, const Algorithm *algorithm);
