// The constants of combinators' bodies, as generated C reaches them. That C is kept for other
// processes, so it holds no address: a library function is found by its name, and an object in a
// pool, by its kind and its text.
#pragma once

#include "core/runtime/value.h"

// What stands for a constant in every process. An object joins the pool.
const char *pool_key(Value constant);

// The object that has this key.
Value pool_object(const char *key);
