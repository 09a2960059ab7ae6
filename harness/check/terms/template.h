// What is needed to write programs that one rule rewrites.
#pragma once

#include "core/rules/rule_set.h"
#include "harness/check/terms/random_terms.h"

typedef struct {
    const RuleOutline *outline;
    Conditions conditions;
    // The pattern as source text. Combinators in it have become an abstraction that may be
    // translated to them.
    const Term *pattern;
    // That, and for a simplification or a rule by need the other ways to write it: η turns
    // \w. e1 (e2 w) into B e1 e2, and the definition of B into B.
    Terms patterns;
    Vocabulary vocabulary; // of both sides and of their combinators
} RuleTemplate;

// `rule` is NULL for a variant that no rule file defines.
const RuleTemplate *template_of(const RuleOutline *outline, const Rule *rule, bool by_need);

// `term` with each reference that is a key of `renamed` replaced by its value.
const Term *template_rename_references(const Term *term, const Map *renamed);

// Whether the comparisons of the rule let the metavariable `name` be `constant`.
bool template_admits(const RuleTemplate *template, Name name, Value constant);

bool template_has_condition(const RuleTemplate *template, ConditionKind kind, Name subject);
