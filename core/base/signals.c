#include "core/base/signals.h"

#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "core/base/stack.h"

enum { SIGNAL_STACK_BYTES = 256 << 10 };

// An action as the kernel keeps it. A guest exchanges one at each call, and libc's conversions to
// and from this form would cost more than all the rest of that call.
typedef struct {
    void *handler;
    unsigned long flags;
    uint64_t rest[2];
} Action;

typedef struct {
    int number;
    void (*handler)(int, siginfo_t *, void *);
    void (*react)(void);
    Action ours;
    Action theirs;
    bool was_blocked;
} Taken;

static inline long system_call(long number, long first, const void *second, void *third) {
#ifdef __x86_64__
    register long size __asm__("r10") = sizeof(uint64_t); // of a set of signals
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(first), "S"(second), "d"(third), "r"(size)
                     : "rcx", "r11", "memory");
    return number;
#else
    return syscall(number, first, second, third, sizeof(uint64_t));
#endif
}

static inline void exchange(int number, const Action *action, Action *earlier) {
    system_call(SYS_rt_sigaction, number, action, earlier);
}

// Returns whether it was blocked.
static inline bool mask(int how, int number) {
    uint64_t set = UINT64_C(1) << (number - 1);
    uint64_t earlier = 0;
    system_call(SYS_rt_sigprocmask, how, &set, &earlier);
    return earlier & set;
}

// SA_NODEFER leaves the signal mask alone, so a jump need not restore it.
static __attribute__((noinline)) void install_first(Taken *taken) {
    struct sigaction action = {.sa_sigaction = taken->handler,
                               .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_RESTART};
    exchange(taken->number, NULL, &taken->theirs);
    sigaction(taken->number, &action, NULL);
    exchange(taken->number, NULL, &taken->ours);
}

static inline void take(Taken *taken, int number, void (*react)(void)) {
    taken->react = react;
    if (taken->ours.handler)
        exchange(number, &taken->ours, &taken->theirs);
    else
        install_first(taken);
    taken->was_blocked = mask(SIG_UNBLOCK, number);
}

static inline void give_back(const Taken *taken) {
    if (taken->was_blocked)
        mask(SIG_BLOCK, taken->number);
    exchange(taken->number, &taken->theirs, NULL);
}

static void pass_on(const Taken *taken, siginfo_t *information, void *context) {
    void *handler = taken->theirs.handler;
    if (handler == (void *)SIG_DFL || handler == (void *)SIG_IGN) {
        bool is_fault = information->si_code > 0 && taken->number == SIGSEGV;
        if (is_fault || handler == (void *)SIG_DFL)
            exchange(taken->number, &taken->theirs, NULL);
        if (!is_fault && handler == (void *)SIG_DFL) // a fault repeats itself
            raise(taken->number);
    } else if (taken->theirs.flags & SA_SIGINFO) {
        ((void (*)(int, siginfo_t *, void *))handler)(taken->number, information, context);
    } else {
        ((void (*)(int))handler)(taken->number);
    }
}

// Faults

static void on_fault(int number, siginfo_t *information, void *context);

static Taken faults = {SIGSEGV, on_fault};
static stack_t their_stack;

static void on_fault(int number, siginfo_t *information, void *context) {
    (void)number;
    if (stack_guard_contains(information->si_addr))
        faults.react();
    pass_on(&faults, information, context);
}

bool signals_take_faults(void (*overflow)(void)) {
    static stack_t ours = {.ss_size = SIGNAL_STACK_BYTES};
    if (!ours.ss_sp) {
        void *room =
            mmap(NULL, ours.ss_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        ours.ss_sp = room == MAP_FAILED ? NULL : room;
    }
    if (!ours.ss_sp || sigaltstack(&ours, &their_stack) != 0)
        return false;
    take(&faults, SIGSEGV, overflow);
    return true;
}

void signals_return_faults(void) {
    give_back(&faults);
    sigaltstack(&their_stack, NULL);
}

// The alarm

static void on_alarm(int number, siginfo_t *information, void *context);

static Taken alarms = {SIGALRM, on_alarm};
static timer_t timer;

static void on_alarm(int number, siginfo_t *information, void *context) {
    (void)number;
    if (information->si_code == SI_TIMER && information->si_value.sival_ptr == &timer)
        alarms.react();
    else
        pass_on(&alarms, information, context);
}

bool signals_start_alarm(double seconds, void (*ring)(void)) {
    const double longest = 1e9;
    struct sigevent event = {
        .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGALRM, .sigev_value.sival_ptr = &timer};
    event._sigev_un._tid = gettid();
    if (timer_create(CLOCK_MONOTONIC, &event, &timer) != 0)
        return false;
    take(&alarms, SIGALRM, ring);
    int64_t nanoseconds = (int64_t)((seconds < longest ? seconds : longest) * 1e9) + 1;
    struct itimerspec once = {.it_value = {nanoseconds / 1000000000, nanoseconds % 1000000000}};
    timer_settime(timer, 0, &once, NULL);
    return true;
}

void signals_stop_alarm(void) {
    timer_delete(timer);
    give_back(&alarms);
}

double signals_seconds_to_alarm(void) {
    struct itimerspec left = {0};
    timer_gettime(timer, &left);
    return (double)left.it_value.tv_sec + (double)left.it_value.tv_nsec / 1e9;
}
