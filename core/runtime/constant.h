// A value as it is written in a term.
#pragma once

#include "core/runtime/value.h"

// A constant as a program would write it: 42, (+), map; and IF, GET_r or SET_r in purified code.
void constant_print(Text *out, Value constant);
