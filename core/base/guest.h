// The runtime as a guest in another program, which keeps its signal handlers, its threads and its
// use of libgc.
#pragma once

#include "core/base/limits.h"

#define USUAL_LIMITS \
    { .stack_bytes = (size_t)1 << 30, .heap_bytes = (size_t)2 << 30 }

#pragma GCC visibility push(hidden)

// Set before the first attempt, or never.
extern bool is_guest;

// An attempt that nothing jumps out of, since the program's own C may be what calls it. A time
// limit that is running ends it first, and else it has `seconds`. It takes the holds of its caller
// for its duration. `*outcome` is written only on failure.
bool attempt_behind_barrier(double seconds, void (*body)(void *), void *data, Outcome *outcome);

// How many of those are running.
extern int guest_barriers;

#pragma GCC visibility pop
