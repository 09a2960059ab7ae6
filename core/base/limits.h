// How a computation ends, and the limits on stack, heap and time that it runs under.
//
// Any code may call `fail`, which leaves the innermost `attempt` at once. Nothing needs freeing on
// the way, because all memory is collected. Running out of stack, heap or time leaves it in the
// same way, and costs nothing until then: the stack ends in a guard page, and time is a signal.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "core/base/macros.h"

// Identifier, name in results files, exit code.
#define STATUSES(X)              \
    X(OK, "ok", 0)               \
    X(WRONG, "wrong", 1)         \
    X(ERROR, "error", 1)         \
    X(TIMEOUT, "timeout", 3)     \
    X(MEMORY, "memory", 3)       \
    X(DEPTH, "depth", 3)         \
    X(TOO_LARGE, "too-large", 3) \
    X(SKIPPED, "skipped", 0)     \
    X(INPUT, "input", 2) // bad usage or input: never the status of a cell

typedef enum {
#define X(identifier, name, exit_code) STATUS_##identifier,
    STATUSES(X)
#undef X
} Status;

const char *status_name(Status status);
int status_exit_code(Status status);
bool status_from_name(const char *name, Status *status);

enum { MESSAGE_BYTES = 2048 };

typedef struct {
    Status status;
    // Empty for STATUS_OK. That of a run-time error starts with its kind, up to a colon, and is the
    // same on every evaluator (see errors.h).
    char message[MESSAGE_BYTES];
    bool located; // the message starts with file:line:column
} Outcome;

// A message that is too long is cut.
Outcome outcome_of(Status status, const char *message);

typedef struct {
    size_t stack_bytes; // read when the outermost attempt begins
    size_t heap_bytes;
} Limits;

#define USUAL_LIMITS \
    { .stack_bytes = (size_t)1 << 30, .heap_bytes = (size_t)2 << 30 }

extern Limits limits;

// Runs body(data) and says how it ended. Attempts nest. The outermost one moves to a stack of
// limits.stack_bytes, so every function may recurse as deeply as its input nests.
Outcome attempt(void (*body)(void *), void *data);

// The same, ending with STATUS_TIMEOUT after `seconds` (0: no limit). Timed attempts do not nest.
Outcome attempt_within(double seconds, void (*body)(void *), void *data);

// An attempt that nothing jumps out of, since the program's own C may be what calls it. A time
// limit that is running ends it first, and else it has `seconds`. It takes the holds of its caller
// for its duration. `*outcome` is written only on failure.
bool attempt_behind_barrier(double seconds, void (*body)(void *), void *data, Outcome *outcome);

_Noreturn void fail(Status status, const char *pattern, ...) PRINTF_LIKE(2, 3)
    __attribute__((cold));
_Noreturn void fail_with(const Outcome *outcome) __attribute__((cold));

// State that points into the C stack. `mark` is called as an attempt begins, and `release` with its
// result as the attempt ends, however it does. There is one such pair: that of control.c.
void limits_on_unwind(void *(*mark)(void), void (*release)(void *mark));

// The heap is built on this file, and attaches itself: `start` is called before the outermost
// attempt, and `recover` after a signal has ended one.
void limits_attach_heap(void (*start)(void), void (*recover)(void));

// A time limit interrupts code at any instruction. Calls that cannot be abandoned half way (stdio,
// malloc, the collector, dlopen) go between these two, which also make sure of 256 KB of stack.
void limits_hold(void);
void limits_release(void);

// Until the time limit of the running attempt has passed, with a margin; 0 if there is no limit.
double limits_seconds_left(void);

// The most nodes or instructions that a translation may make of a term of `term_size` nodes.
size_t limits_code_size(size_t term_size);
_Noreturn void fail_code_size(size_t limit);

// "512 MB", "2 GB".
void limits_describe_bytes(size_t bytes, char description[static 32]);
