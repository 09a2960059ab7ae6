// Values that hold a pointer of the program's.
#pragma once

#include "core/embed/state.h"

Value foreign_new(Varelim *state, const char *name, void *pointer, void (*finalise)(void *));

// The name that it was made with, or NULL if it is no such value.
const char *foreign_name(Value value);
void *foreign_pointer(Value value);

// Whether a finaliser is still to run.
extern bool foreign_any __attribute__((visibility("hidden")));

// Runs those of the values that the collector has found out of reach.
void foreign_finalise_lost(void);

// Makes all the values of a state count as lost. It needs an attempt.
void foreign_abandon(void *state);
