// Partial applications to several arguments at once: one closure and one jump, where giving them
// one at a time takes one of each for every argument.
//
// Such a closure captures the function and then the arguments.
#pragma once

#include "variants/uncurried/function.h"

// The argument at `position` of the call that a body is in.
INLINE Value function_argument(size_t position, Value x0, Value x1, Value x2, Value x3) {
    if (position >= REGISTER_ARGUMENTS)
        return function_extras[position - REGISTER_ARGUMENTS].value;
    return position < 2 ? (position == 0 ? x0 : x1) : (position == 2 ? x2 : x3);
}

// How many arguments `value` waits for, or 0 if it is no FlatClosure.
static inline size_t function_arity(Value value) {
    for (size_t arity = 1; is_function(value) && arity <= MAX_ARITY; arity++)
        if (as_closure(value)->code == function_codes[arity])
            return arity;
    return 0;
}

// The body of a partial application that holds `held` arguments for a function of `arity`.
const Node *partial_body(size_t held, size_t arity);
