// The large stack that attempts run on. Only limits.c and heap.c need this.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Calls body(data) on a stack of `bytes`, or of less where the address space is limited.
void stack_run(size_t bytes, void (*body)(void *), void *data);

size_t stack_size(void);
size_t stack_used(void); // 0 outside an attempt
bool stack_nearly_full(void);
bool stack_guard_contains(const void *address);

// Gives signal handlers a stack of their own, so that they can run when this one is full.
void stack_provide_for_signals(void);

// Tells AddressSanitizer that a signal abandoned the frames below the caller's.
void stack_forget_frames(void);
