// The definitions of combinators.
#pragma once

#include "core/rules/rule_set.h"

// Adds `name = function`, unless the set has it already.
void combinator_define(RuleSet *set, Name name, const Term *function, Place place);

// NULL if the set has none of that name.
const Combinator *combinator_named(const RuleSet *set, Name name);
bool is_combinator_name(Name name);

// The same, but it fails at `place`, with `hint` or else with the nearest name.
const Combinator *combinator_require(const RuleSet *set, Name name, Place place, const char *hint);

// Sets `definition` and `body` from an abstraction over all the parameters.
void combinator_set_definition(Combinator *combinator, const Term *function);

// "S f g x = f x (g x)"
const char *combinator_string(const Combinator *combinator);
