// Combinators whose bodies name combinators.
#pragma once

#include "core/rules/rule_set.h"

// Once the set has all its combinators. By need it fills Combinator.named. By value it puts the
// body of each callee in place of the call, and fails where that cannot be done.
void naming_settle(const RuleSet *set);

// The combinator as a closed source term: a `let rec`, if it names any.
const Term *naming_closed_term(const Combinator *combinator);
