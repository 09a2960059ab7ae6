// One rule: from the terms that were written to the two Shapes that the rewriter uses.
#pragma once

#include "core/rules/rule_set.h"

// Checks a rule as written, once the set has all its combinators, and fills in the rest.
void rule_compile(const RuleSet *set, Rule *rule);

// "f: \x. e1 e2 => S (\x. e1) (\x. e2)"
const char *rule_string(const Rule *rule);

// The same after its keyword, `rule` or `finally`.
const char *rule_declaration(const Rule *rule);

// Whether there is an abstraction anywhere in a part of a pattern.
bool shape_has_lambda(const Shape *shape);
