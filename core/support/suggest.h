// The nearest name to a misspelt one.
#pragma once

#include "core/support/vector.h"

// The end of an error message: "; did you mean `fib-omega`?", or "" if no candidate is near.
const char *suggest(const char *misspelt, const Strings *candidates);
