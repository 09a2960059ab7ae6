// Programs that exercise one rule.
#pragma once

#include "harness/check/terms/template.h"

// The rule's pattern with effects in place of its metavariables, applied to some arguments.
// NULL if this draw does not give a closed term.
const Term *rule_instance(const RuleTemplate *template, Random random);
