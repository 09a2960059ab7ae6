// The large stack that attempts run on.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Makes the stack `bytes` large, or less where the address space is limited. False, with errno set,
// if the system refuses stack_size() bytes.
bool stack_reserve(size_t bytes);

// Calls body(data) on the reserved stack.
void stack_run(void (*body)(void *), void *data);

size_t stack_size(void);
size_t stack_used(void); // 0 outside an attempt
bool stack_nearly_full(void);
bool stack_guard_contains(const void *address);

// Overflows the stack if it has no room for `bytes` more. For a loop that stands for a recursion.
void stack_require(size_t bytes);

// Gives the system back the pages that a deep recursion has touched. Not during an attempt.
void stack_shrink(void);

// Tells AddressSanitizer that a signal abandoned the frames below the caller's.
void stack_forget_frames(void);
