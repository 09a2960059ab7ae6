// The definitions of combinators.
#pragma once

#include "core/rules/rule_set.h"

// Adds `name = function`, unless the set has it already.
void combinator_define(RuleSet *set, Name name, const Term *function, Place place);

// NULL if the set has none of that name.
const Combinator *combinator_named(const RuleSet *set, Name name);
bool is_combinator_name(Name name);

// "S f g x = f x (g x)"
const char *combinator_string(const Combinator *combinator);
