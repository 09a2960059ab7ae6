// The check of one variant, from its first term to the words of its result.
#pragma once

#include "harness/check/stages.h"

// Adds the result to `out`, and returns whether the variant agreed with the reference throughout.
bool check_variant(const Variant *variant, Budget budget, Text *out);
