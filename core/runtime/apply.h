// Applying a function and testing a condition: the two uses of a value that every evaluator checks.
//
// Tail calls are C tail calls: `return apply(f, x)` is a jump at -O2, provided that the calling
// function has no local variable whose address was taken.
#pragma once

#include "core/runtime/errors.h"

INLINE Value apply(Value function, Value argument) {
    COUNT(applications);
    if (UNLIKELY(!is_function(function)))
        error_not_function(function);
    return as_closure(function)->code(function, argument);
}

// The test of a conditional.
INLINE bool is_true(Value value) {
    if (value == VALUE_TRUE)
        return true;
    if (UNLIKELY(value != VALUE_FALSE))
        error_type("if", "a boolean", value);
    return false;
}
