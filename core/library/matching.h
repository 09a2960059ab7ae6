// What `match` is lowered to, besides the functions of data.h. No test fails: to a value of another
// type it says no.
#pragma once

#include "core/runtime/library.h"

// An order on what patterns tell apart: integers, floats and strings by value, tags and data by
// constructor, and pairs as one. Negative, zero or positive.
int heads_compare(Value left, Value right);

RAISES error_no_match(Value subject); // "no matching arm: ..."

// `is_literal CONSTANT v`, `is_cons v`, `sorts_before CONSTANT v` and `no_match v`.
extern const Host library_is_literal, library_is_cons, library_sorts_before, library_no_match;
