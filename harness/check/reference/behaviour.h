// All that can be seen of one run of a program.
#pragma once

#include "core/base/limits.h"

typedef struct {
    Status status;
    const char *result; // the printed value, or the message of the failure
    const char *output; // NULL if the process died: `result` then says how
} Behaviour;

bool behaviour_equal(const Behaviour *left, const Behaviour *right);

bool behaviour_is_type_error(const Behaviour *behaviour);

// "prints 1 then 2 and gives <fun>".
const char *behaviour_describe(const Behaviour *behaviour);
