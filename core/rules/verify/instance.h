// Whether two terms are an instance of a rule. This is a second opinion on the matcher, so it
// shares no code with it, and has no cache and no index.
#pragma once

#include "core/rules/algorithm.h"
#include "core/rules/tree.h"

// Whether the pattern matches `before`, and the rule's conditions hold.
bool instance_matches(const Rule *rule, const Expr *before);

// NULL if it does, and `after` is the rule's result for that match, of which parts may be
// pre-evaluated. Else what is wrong.
const char *instance_fault(const Algorithm *algorithm, const Rule *rule, const Expr *before,
                           const Expr *after);

// Up to the names of bound variables.
bool instance_same_term(const Expr *one, const Expr *other);
