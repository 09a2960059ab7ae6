// Programs that a suite has written for it, one for each size.
#pragma once

#include <stdint.h>

#define GENERATOR_NAMES "nested-lambdas|loop-locals|loop-parameters"

// The source at a size, in the order of the names. All but the first are worth timing.
extern const char *(*const generators[])(int64_t size);
