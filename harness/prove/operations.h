// The first-order host functions on symbolic values. Each follows core/runtime/primitives.h, check
// for check.
#pragma once

#include "harness/prove/path.h"

// Two errors have one message if their texts are equal and their values are described alike.
typedef struct {
    const char *operation;
    const char *complaint;
    Symbolic *value;          // the one that the message describes, or NULL
    Symbolic *lists[2];       // what cannot be compared, or the result that fails; or NULL
    const Location *location; // the reference that is unset, or NULL
    bool is_type_error;       // for certain: nothing is known of how a library function fails
    bool may_be_handled;      // that of a library function, by a Scheme program's handler
} Failure;

// Whether `value` has one of `kinds`. If not, `*failure` is the type error.
bool operation_requires(Path *path, const char *operation, Symbolic *value, unsigned kinds,
                        Failure *failure);

// Of an intrinsic of the first order, but `print`. Returns NULL if it fails.
Symbolic *operation_perform(Path *path, HostId host, Symbolic *const *operands, Failure *failure);

// Of two integers, by one of == != < <= > >=.
bool operation_compares(Path *path, HostId host, Symbolic *left, Symbolic *right);
