// The large stack that attempts run on.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Makes the stack `bytes` large, or less where the address space is limited. False, with errno set,
// if the system refuses stack_size() bytes.
bool stack_reserve(size_t bytes);

// Calls body(data) on the reserved stack.
void stack_run(void (*body)(void *), void *data);

size_t stack_size(void);
size_t stack_used(void); // 0 outside an attempt
bool stack_guard_contains(const void *address);

// The last bytes before the guard, which calls that cannot be abandoned may still use.
enum { STACK_RESERVE_BYTES = 256 << 10 };
extern char *stack_reserve_start __attribute__((visibility("hidden")));

static inline bool stack_nearly_full(void) {
    return (uintptr_t)__builtin_frame_address(0) - (uintptr_t)stack_reserve_start <
           STACK_RESERVE_BYTES;
}

// Overflows the stack if it has no room for `bytes` more. For a loop that stands for a recursion.
void stack_require(size_t bytes);

// Gives the system back the pages that a deep recursion has touched. Not during an attempt.
void stack_shrink(void);

// Tells AddressSanitizer that a signal abandoned the frames below the caller's.
void stack_forget_frames(void);
