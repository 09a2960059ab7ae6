// The runtime as a guest in another program, which keeps its signal handlers, its threads and its
// use of libgc.
#pragma once

#include <stdbool.h>

// Set before the first attempt, or never.
extern bool is_guest __attribute__((visibility("hidden")));

// How many attempts behind a barrier (limits.h) are running.
extern int guest_barriers __attribute__((visibility("hidden")));
