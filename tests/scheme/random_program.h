// Random Scheme programs, with assignment, closures, rest arguments and escapes. Each one ends, and
// prints one line that is the same in any order of evaluation that the report allows.
#pragma once

#include <stdint.h>

// It needs (scheme base), (scheme case-lambda) and (scheme write), and imports nothing.
const char *random_scheme_program(uint64_t seed);
