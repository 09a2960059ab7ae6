// Holding `fused` and `super` to what `classic` does.
#pragma once

#include "core/support/vector.h"

// Each program is a function of six integers. Returns how many of them give a value. It must be
// called within an attempt.
size_t assert_agrees_with_classic(const char *variant, const Strings *programs);
