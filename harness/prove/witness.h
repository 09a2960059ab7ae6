// From a case that disagrees to programs that may show it. Nothing here needs to be trusted.
#pragma once

#include "harness/check/terms/template.h"
#include "harness/prove/proof.h"

// The pattern, with unknowns that do as the case assumes and print as they go. What the case leaves
// open is drawn at random. NULL if this draw does not give a closed term.
const Term *witness_of(const RuleTemplate *template, const JudgedCase *lead, Random random);
