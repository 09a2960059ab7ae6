// Pairs, booleans, symbols and the equivalences.
#pragma once

#include "core/runtime/value.h"

// `equal?`, which ends on circular data.
bool scheme_equal(Value left, Value right);
