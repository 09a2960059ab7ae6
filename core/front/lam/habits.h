// Habits from other languages. They are looked for only once something has failed, and only around
// the fault, so they never change what a valid program means.
#pragma once

#include "core/support/source.h"

typedef enum {
    SYMPTOM_SYNTAX = 1 << 0,       // in a program in our own syntax
    SYMPTOM_OTHER_SYNTAX = 1 << 1, // in a rule file or another dialect
    SYMPTOM_UNBOUND = 1 << 2,
    SYMPTOM_DEFINED_LATER = 1 << 3, // unbound, but a `let` around it is about to define it
    SYMPTOM_IN_PARAMETER = 1 << 4,  // unbound, but made of letters of a parameter, or of several
    SYMPTOM_RUN_TIME = 1 << 5,
} Symptom;

// The line that names the habit behind a fault at `offset` and shows our spelling, with a line end
// before it; or "". `symptoms` is a set.
const char *habit_hint(const Source *source, size_t offset, unsigned symptoms);
