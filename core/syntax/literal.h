// Floats and strings as constants of a term. Equal literals are one object, so that terms and rules
// compare them as they do any constant, by its word.
#pragma once

#include "core/runtime/value.h"

Value literal_float(double number);
Value literal_string(const Text *utf8);
