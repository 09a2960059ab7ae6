// A recursion spends half its calls on base cases, and the C compiler makes a frame before it tests
// for them. So those tests are peeled off, into a function that is inlined wherever it is called.
#pragma once

#include "variants/lifting/lifted/lifted.h"

// The block of `function` that follows its base cases, which reads no variable but its parameters
// and its closure. NULL if peeling would not pay.
const Instruction *peeling_rest(const Function *function);
