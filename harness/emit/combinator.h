// A combinator of a rule set in a host language.
#pragma once

#include "core/rules/rule_set.h"
#include "harness/emit/language.h"

// The body names each application, from left to right, and ends in a tail call. As in C, a
// primitive with all its operands is done in place. `captured` is as in Symbol.
HostCombinator combinator_in(const Language *language, const Combinator *combinator,
                             uint32_t captured, const char *name);
