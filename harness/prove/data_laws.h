// What is known of the functions that `match` is lowered to. Of any other library function, such as
// one on floats, nothing is.
#pragma once

#include "harness/prove/path.h"

// The result of a pure call on shared operands, if it is known not to fail. Otherwise NULL.
Symbolic *data_law(Path *path, const Host *host, Symbolic *const *operands);
