// Procedures whose callers do not know them: the count of arguments is checked as they are called.
#pragma once

#include "core/library/scheme/values.h"

// `%callee0` to `%callee6` have the count in their names. `%callee` takes it as an operand.
enum { CALLEES_BY_COUNT = 7 };

INLINE bool formals_accept(const Formals *formals, size_t count) {
    return formals->has_rest ? count >= formals->required : count == formals->required;
}

// For a caller in C. A wrong count, or a callee that is no procedure, is an error.
Value scheme_apply(Value callee, size_t count, const Value *arguments);
