#include "core/base/limits.h"

#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include "core/base/stack.h"
#include "core/base/start.h"

Limits limits = {.stack_bytes = (size_t)1 << 30, .heap_bytes = (size_t)2 << 30};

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
    sigjmp_buf exit;
    Outcome outcome;
    struct Attempt *outer;
} Attempt;

static Attempt *volatile innermost;
static Attempt *volatile timed;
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
    innermost->outcome = *outcome;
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
    if (innermost && holds == 0 && stack_nearly_full())
        siglongjmp(innermost->exit, JUMP_DEPTH);
    holds++;
}

void limits_release(void) {
    if (--holds == 0 && overdue && timed)
        siglongjmp(timed->exit, JUMP_TIMEOUT);
}

static void on_alarm(int number) {
    (void)number;
    overdue = 1;
    if (holds == 0 && timed)
        siglongjmp(timed->exit, JUMP_TIMEOUT);
}

static struct sigaction earlier_fault_action;

static void on_fault(int number, siginfo_t *information, void *context) {
    (void)context;
    if (innermost && stack_guard_contains(information->si_addr))
        siglongjmp(innermost->exit, JUMP_DEPTH);
    // A real fault: returning repeats it, for whoever handled it before.
    sigaction(number, &earlier_fault_action, NULL);
}

static void install_handlers(void) {
    static bool installed;
    if (installed)
        return;
    installed = true;
    if (!stack_provide_for_signals())
        fail(STATUS_MEMORY, "out of memory: no room for a signal stack");
    // SA_NODEFER leaves the signal mask alone, so a jump need not restore it.
    struct sigaction fault = {.sa_sigaction = on_fault,
                              .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
    sigaction(SIGSEGV, &fault, &earlier_fault_action);
    struct sigaction alarm = {.sa_handler = on_alarm,
                              .sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART};
    sigaction(SIGALRM, &alarm, NULL);
}

static void set_timer(double seconds) {
    long long microseconds = seconds > 0 ? (long long)(seconds * 1e6) + 1 : 0;
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

double limits_seconds_left(void) {
    const double margin = 0.01; // so that whoever waits this long has had the signal
    struct itimerval timer;
    if (!timed || getitimer(ITIMER_REAL, &timer) != 0)
        return 0;
    return (double)timer.it_value.tv_sec + (double)timer.it_value.tv_usec / 1e6 + margin;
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

static void describe_jump(Attempt *current, int jump) {
    Outcome *outcome = &current->outcome;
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
    stack_forget_frames();
}

static void *(*unwind_mark)(void);
static void (*unwind_release)(void *mark);

void limits_on_unwind(void *(*mark)(void), void (*release)(void *mark)) {
    unwind_mark = mark;
    unwind_release = release;
}

static void run_attempt(void *data) {
    Attempt *current = data;
    const sig_atomic_t outer_holds = holds;
    void *const mark = unwind_mark();
    volatile int jump = 0;
    switch (sigsetjmp(current->exit, 0)) {
    case 0:
        innermost = current;
        if (current->seconds > 0) {
            timed = current;
            set_timer(current->seconds);
        }
        current->body(current->data);
        break;
    case JUMP_DEPTH:
        jump = JUMP_DEPTH;
        break;
    case JUMP_TIMEOUT:
        jump = JUMP_TIMEOUT;
        break;
    default:
        break;
    }
    if (current->seconds > 0) {
        timed = NULL;
        set_timer(0);
        overdue = 0;
    }
    innermost = current->outer;
    unwind_release(mark);
    if (jump)
        describe_jump(current, jump);
    holds = outer_holds;
    if (overdue && timed && holds == 0)
        siglongjmp(timed->exit, JUMP_TIMEOUT);
}

Outcome attempt_within(double seconds, void (*body)(void *), void *data) {
    start_once();
    Attempt current = {.body = body, .data = data, .seconds = seconds, .outer = innermost};
    if (innermost) {
        run_attempt(&current);
    } else {
        start_heap();
        install_handlers();
        if (!stack_reserve(limits.stack_bytes))
            fail(STATUS_MEMORY, "cannot reserve a stack of %zu MB (--stack sets its size): %s",
                 stack_size() >> 20, strerror(errno));
        stack_run(run_attempt, &current);
    }
    return current.outcome;
}

Outcome attempt(void (*body)(void *), void *data) {
    return attempt_within(0, body, data);
}
