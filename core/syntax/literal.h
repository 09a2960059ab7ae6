// Floats and strings as constants of a term. Equal literals are one object, so that terms and rules
// compare them as they do any constant, by its word.
#pragma once

#include "core/runtime/value.h"

Value literal_float(double number);
Value literal_string(const Text *utf8);

// False while an embedded script is read, of which there may be no end. Its literals are then still
// those of a rule file that was read before.
extern bool literals_are_kept;
