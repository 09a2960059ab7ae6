// The store (Cohen, Giavitto and Michel, section 3): one global cell for each named reference.
// A name is resolved to its cell before the run, for every evaluator alike.
#pragma once

#include "core/runtime/errors.h"
#include "core/support/name.h"

typedef struct {
    Value value; // VALUE_UNSET until the first assignment
    Name name;
    Value getter; // the paper's make_get: ignores its argument
    Value setter; // the paper's make_set
} Reference;

Reference *store_reference(Name name);

// Unsets every reference.
void store_reset(void);

INLINE Value store_get(const Reference *reference) {
    if (UNLIKELY(reference->value == VALUE_UNSET))
        error_unset(reference->name);
    return reference->value;
}

INLINE Value store_set(Reference *reference, Value value) {
    reference->value = value;
    return value;
}

// The reference whose getter (setter) is `value`, or NULL.
Reference *store_getter_target(Value value);
Reference *store_setter_target(Value value);
