// From two sides that do not convert to programs that may tell them apart, by Böhm's technique.
// Nothing here needs to be trusted.
#pragma once

#include "harness/check/terms/template.h"
#include "harness/prove/proof.h"

// The pattern, with unknowns that lead to the goal that failed and there give a number. What that
// leaves open is drawn at random. NULL if this draw does not give a closed term.
const Term *separation_of(const RuleTemplate *template, const Proof *proof, Random random);
