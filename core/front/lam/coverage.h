// Warnings for a `match` that misses a value, and for an arm that cannot be reached.
#pragma once

#include "core/syntax/reading.h"

void warn_of_matches(Reading *reading, const Terms *matches);
