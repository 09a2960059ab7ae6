// Programs that exercise one rule.
#pragma once

#include "core/evaluator.h"
#include "core/support/random.h"

// The rule's pattern with effects in place of its metavariables, applied to some arguments.
// NULL if this draw does not give a closed term.
const Term *rule_instance(const RuleOutline *rule, Random random);
