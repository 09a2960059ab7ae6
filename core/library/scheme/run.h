// The beginning and the end of a whole program's run.
#pragma once

#include "core/library/scheme/values.h"
#include "core/support/map.h"

// A program may change its literals, and its term may be run again. So `%begin` restores them from
// copies. Starts as {0}.
typedef struct {
    Map copies;
} Literals;

// Copies whatever in `literal` can change.
void literals_add(Literals *literals, Value literal);

// The operand of `%begin`.
Value literals_value(const Literals *literals);
