// The two signals that end an attempt: a fault in the guard of the stack, and an alarm. Any other
// fault or alarm goes to whoever handled it before.
#pragma once

#include <stdbool.h>

// From now on a fault in the guard calls `overflow`, on a stack of its own, from which it may jump.
// False if there is no room for that stack.
bool signals_take_faults(void (*overflow)(void));
void signals_return_faults(void);

// Calls `ring` on this thread after `seconds`, unless stopped first. One alarm runs at a time.
bool signals_start_alarm(double seconds, void (*ring)(void));
void signals_stop_alarm(void);
double signals_seconds_to_alarm(void);
