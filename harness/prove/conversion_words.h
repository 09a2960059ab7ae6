// The proof of a rule by need, in words.
#pragma once

#include "core/rules/conversion/conversion.h"

// "given x, the left side comes to `e1[x] e2[x]`; the right side comes to `e2[x] e1[x]`".
const char *words_of_failed_goal(const Conversion *conversion);

// For a conversion that uses η: where, and what that means for a program.
const char *words_of_eta(const Conversion *conversion);

// Each goal, with the two sides in columns.
void words_trace_conversion(Text *out, const Conversion *conversion);
