// Step C: variable elimination by a set of rules (Cohen, Giavitto and Michel, section 2.2.4).
#pragma once

#include "variants/elimination/expr.h"
#include "variants/elimination/rule_set.h"
#include "variants/elimination/stages.h"

// A rule set with its native code and its modifiers: what a Variant prepares.
typedef struct Algorithm Algorithm;

// `rules` are those of `set` that are in force, and `entries` is its generated table.
const Algorithm *algorithm_new(const RuleSet *set, const Vector *rules, const EntryClosure *entries,
                               PreEval pre_eval);

// The code for a closed term that is purified in full. Fails with STATUS_TOO_LARGE, or with
// STATUS_INPUT if the rules leave an abstraction or do not end. Each rewrite goes to
// variant->trace.
const Expr *algorithm_translate(const Algorithm *algorithm, const Term *term,
                                const Variant *variant);
