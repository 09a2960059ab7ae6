// A set of rules as a variant that needs no C compiler: combinators run from their definitions.
#pragma once

#include "core/evaluator.h"
#include "core/rules/algorithm.h"

const Variant *interpreted_variant(const Algorithm *algorithm);

// The same for `rules` of `algorithm` alone. A sound S, K and I come last, and take what is left.
const Variant *interpreted_selection(const Algorithm *algorithm, Rules rules);
