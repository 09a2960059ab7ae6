// libgc's view of this process: its settings, its roots, and the thread and stacks that it scans.
//
// A command owns libgc. A guest leaves the settings alone, and either shares libgc with a program
// that has started it already, or else visits it: a thread is known to libgc only from its first
// refill of a free list to the end of that call. So libgc never has to stop another thread, and
// needs no signal handlers.
#pragma once

#include <stdbool.h>

// Whether the program started libgc itself. Good after collector_start.
extern bool collector_is_shared;

// Starts libgc unless it is shared, and returns the kind of object whose every word it scans.
int collector_start(void);

// Why this guest cannot use the program's libgc, or NULL.
const char *collector_refusal(void);

// Call this before any use of libgc.
void collector_visit(void);

// The move to another stack, which a guest makes at each call.
typedef struct {
    char *top;     // the stack that is left is in use above this; NULL if none has been left
    char *bottom;  // where the other ends
    bool is_known; // libgc knows this thread, and so must be told, by the four functions below
} Move;

extern Move collector_move __attribute__((visibility("hidden")));

void collector_before_move(void);
void collector_after_move(void);
void collector_before_return(void);
void collector_after_return(void);
