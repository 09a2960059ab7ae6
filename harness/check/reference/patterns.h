// What a pattern means, with no decision tree.
#pragma once

#include "core/syntax/pattern.h"

typedef VECTOR(Value) Bound;

// If it fits, the values of its variables have been added to `bound`, from left to right.
bool pattern_fits(const Pattern *pattern, Value value, Bound *bound);
