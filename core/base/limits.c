#include "core/base/limits.h"

#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/guest.h"
#include "core/base/signals.h"
#include "core/base/stack.h"
#include "core/base/start.h"

Limits limits = USUAL_LIMITS;

static const struct {
    const char *name;
    int exit_code;
} statuses[] = {
#define X(identifier, name, exit_code) {name, exit_code},
    STATUSES(X)
#undef X
};

const char *status_name(Status status) {
    return statuses[status].name;
}

int status_exit_code(Status status) {
    return statuses[status].exit_code;
}

bool status_from_name(const char *name, Status *status) {
    for (size_t i = 0; i < LENGTH(statuses); i++)
        if (strcmp(statuses[i].name, name) == 0) {
            *status = (Status)i;
            return true;
        }
    return false;
}

typedef struct Attempt {
    void (*body)(void *);
    void *data;
    double seconds;
    Outcome *outcome;
    bool is_barrier;
    bool failed;
    struct Attempt *outer;
    sigjmp_buf exit;
} Attempt;

bool is_guest;
int guest_barriers;

static Attempt *volatile innermost;
static Attempt *volatile timed; // the one that the alarm ends
static volatile sig_atomic_t holds;
static volatile sig_atomic_t overdue;

// Signal handlers only jump, with one of these; the message is written on arrival.
enum { JUMP_FAILED = 1, JUMP_DEPTH, JUMP_TIMEOUT };

void limits_describe_bytes(size_t bytes, char description[static 32]) {
    if (bytes % ((size_t)1 << 30) == 0)
        snprintf(description, 32, "%zu GB", bytes >> 30);
    else
        snprintf(description, 32, "%zu MB", bytes >> 20);
}

void fail_with(const Outcome *outcome) {
    if (!innermost) {
        fprintf(stderr, "varelim: %s\n", outcome->message);
        exit(status_exit_code(outcome->status));
    }
    *innermost->outcome = *outcome;
    siglongjmp(innermost->exit, JUMP_FAILED);
}

Outcome outcome_of(Status status, const char *message) {
    Outcome outcome = {.status = status};
    if (snprintf(outcome.message, sizeof outcome.message, "%s", message) >= MESSAGE_BYTES) {
        size_t cut = MESSAGE_BYTES - sizeof "...";
        while (cut > 0 && (message[cut] & 0xC0) == 0x80) // not inside a UTF-8 character
            cut--;
        memcpy(outcome.message + cut, "...", sizeof "...");
    }
    return outcome;
}

void fail(Status status, const char *pattern, ...) {
    char message[MESSAGE_BYTES + 1]; // not on the heap, which may be what ran out
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(message, sizeof message, pattern, arguments);
    va_end(arguments);
    Outcome outcome = outcome_of(status, message);
    fail_with(&outcome);
}

size_t limits_code_size(size_t term_size) {
    return 4000000 + 16 * term_size;
}

void fail_code_size(size_t limit) {
    fail(STATUS_TOO_LARGE, "code too large: the translation passes the limit of %zu nodes", limit);
}

void limits_hold(void) {
    if (stack_nearly_full() && innermost && holds == 0)
        siglongjmp(innermost->exit, JUMP_DEPTH);
    holds++;
}

void limits_release(void) {
    if (--holds == 0 && overdue && timed)
        siglongjmp(timed->exit, JUMP_TIMEOUT);
}

static void on_alarm(void) {
    overdue = 1;
    if (holds == 0 && timed)
        siglongjmp(timed->exit, JUMP_TIMEOUT);
}

static void on_overflow(void) {
    if (innermost)
        siglongjmp(innermost->exit, JUMP_DEPTH);
}

double limits_seconds_left(void) {
    const double margin = 0.01; // so that whoever waits this long has had the signal
    return timed ? signals_seconds_to_alarm() + margin : 0;
}

static void (*start_heap)(void);
static void (*recover_heap)(void);

void limits_attach_heap(void (*start)(void), void (*recover)(void)) {
    start_heap = start;
    recover_heap = recover;
}

#ifdef VARELIM_UNOPTIMISED
#define DEPTH_CAVEAT "; this varelim was built without -O2, so tail calls may use the stack too"
#else
#define DEPTH_CAVEAT ""
#endif

static __attribute__((noinline)) void describe_jump(Attempt *current, int jump) {
    Outcome *outcome = current->outcome;
    char size[32];
    limits_describe_bytes(stack_size(), size);
    if (jump == JUMP_DEPTH) {
        *outcome = (Outcome){.status = STATUS_DEPTH};
        snprintf(outcome->message, sizeof outcome->message,
                 "recursion too deep: the stack of %s is full (--stack sets its size)%s", size,
                 DEPTH_CAVEAT);
    } else {
        *outcome = (Outcome){.status = STATUS_TIMEOUT};
        snprintf(outcome->message, sizeof outcome->message,
                 "timed out after %g s (--timeout sets the limit)", current->seconds);
    }
    recover_heap(); // the signal may have come in the middle of an allocation
}

static void *(*unwind_mark)(void);
static void (*unwind_release)(void *mark);

void limits_on_unwind(void *(*mark)(void), void (*release)(void *mark)) {
    unwind_mark = mark;
    unwind_release = release;
}

static __attribute__((noinline)) void begin_timing(Attempt *current) {
    Attempt *outer = timed;
    if (outer && current->is_barrier)
        current->seconds = outer->seconds;
    if (current->seconds <= 0)
        return;
    timed = current;
    if (!outer && !signals_start_alarm(current->seconds, on_alarm)) {
        timed = NULL;
        fail(STATUS_MEMORY, "cannot start a timer: %s", strerror(errno));
    }
    if (overdue)
        siglongjmp(current->exit, JUMP_TIMEOUT);
}

static void run_attempt(void *data) {
    Attempt *current = data;
    Attempt *const outer_timed = timed;
    const sig_atomic_t outer_holds = holds;
    void *const mark = unwind_mark();
    const int outer_barriers = guest_barriers;
    const int jump = sigsetjmp(current->exit, 0);
    if (jump == 0) {
        innermost = current;
        if (timed || current->seconds > 0)
            begin_timing(current);
        guest_barriers += current->is_barrier;
        holds = current->is_barrier ? 0 : holds;
        current->body(current->data);
    }
    holds = outer_holds + 1;
    if (timed && !outer_timed) {
        signals_stop_alarm();
        overdue = 0;
    }
    timed = outer_timed;
    innermost = current->outer;
    guest_barriers = outer_barriers;
    unwind_release(mark);
    current->failed = jump;
    if (jump > JUMP_FAILED) {
        stack_forget_frames();
        describe_jump(current, jump);
    }
    limits_release();
}

static __attribute__((noinline)) bool refuse_stack(Outcome *outcome) {
    *outcome = (Outcome){STATUS_MEMORY};
    snprintf(outcome->message, MESSAGE_BYTES,
             "cannot reserve a stack of %zu MB (--stack sets its size): %s", stack_size() >> 20,
             strerror(errno));
    return false;
}

// A command keeps the handler of faults, which a guest only borrows.
static inline __attribute__((always_inline)) bool run_outermost(Attempt *current) {
    static size_t reserved;
    static bool has_faults;
    if (reserved != limits.stack_bytes) {
        start_once();
        start_heap();
        reserved = stack_reserve(limits.stack_bytes) ? limits.stack_bytes : 0;
    }
    if (!reserved || !(has_faults || signals_take_faults(on_overflow)))
        return refuse_stack(current->outcome);
    has_faults = !is_guest;
    stack_run(run_attempt, current);
    if (is_guest)
        signals_return_faults();
    return !current->failed;
}

static inline __attribute__((always_inline)) bool
run(double seconds, void (*body)(void *), void *data, Outcome *outcome, bool is_barrier) {
    Attempt current; // an initialiser would clear all of `exit`
    current.body = body;
    current.data = data;
    current.seconds = seconds;
    current.outcome = outcome;
    current.is_barrier = is_barrier;
    current.outer = innermost;
    if (!innermost)
        return run_outermost(&current);
    run_attempt(&current);
    return !current.failed;
}

bool attempt_behind_barrier(double seconds, void (*body)(void *), void *data, Outcome *outcome) {
    return run(seconds, body, data, outcome, true);
}

Outcome attempt_within(double seconds, void (*body)(void *), void *data) {
    Outcome outcome = {STATUS_OK};
    run(seconds, body, data, &outcome, false);
    return outcome;
}

Outcome attempt(void (*body)(void *), void *data) {
    return attempt_within(0, body, data);
}
