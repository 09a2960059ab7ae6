// The way from the program into the runtime and out again: the lock, the attempt, and the error.
#pragma once

#include "core/embed/state.h"

// Returns false, with the error set, if the thread is refused. They nest.
bool entry_lock(Varelim *state);
void entry_unlock(void);

// Runs body(data) with `state` current, unless that is NULL. A failure becomes its error.
bool entry_attempt(Varelim *state, void (*body)(void *), void *data);

// Whether this thread is in a host function, or in varelim_extend under `--load`.
bool entry_is_inside(void);

// As entry_attempt, but inside a host function a failure is the script's.
bool entry_do(Varelim *state, void (*body)(void *), void *data);

// The body of every Definition.
HostBody entry_call_host;

// For a message from a host function: its name. Elsewhere `fallback`.
const char *entry_host_name(const char *fallback);

// Inside a host function, fails the script with an error that a Scheme handler can catch, and does
// not return. Elsewhere it sets the error.
void entry_fail(Varelim *state, const char *category, const char *message);

// Makes the thread's last error that of `state`, or no longer that of a state at its address.
void entry_blame(Varelim *state);
void entry_forget_errors(const Varelim *state);

// For a command, whose thread is inside from now on.
void entry_adopt(Varelim *state);
