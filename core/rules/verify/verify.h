// Checks each step of a translation by rules, as it is made.
#pragma once

#include "core/rules/rewrite.h"

// NULL if the step is right, and else what is wrong with it.
const char *verify_fault(const RewriteStep *step);

// From now on each translation of this process fails, with STATUS_WRONG, at its first wrong step.
void verify_translations(void);

// How many have been found right since then.
size_t verify_step_count(void);
