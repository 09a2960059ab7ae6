#include "core/embed/entry.h"

#include <pthread.h>
#include <string.h>
#include <time.h>

#include "core/base/collector.h"
#include "core/base/guest.h"
#include "core/base/stack.h"
#include "core/embed/foreign.h"
#include "core/embed/native.h"
#include "core/library/scheme/primitive.h"
#include "core/runtime/control.h"
#include "core/runtime/library.h"

enum { POLL_NANOSECONDS = 500000, PATIENCE_POLLS = 4000 };

// Errors

static _Thread_local struct {
    const Varelim *state;
    char text[ERROR_BYTES];
} last_error;

const char *varelim_error(Varelim *state) {
    return !state || state == last_error.state ? last_error.text : state->error;
}

static void note_error(const Varelim *state, const char *message, const char *place) {
    last_error.state = state;
    const char *option = strstr(message, " (--"); // the command line's way to set a limit
    bool is_advice = option && strstr(option, " sets ") && string_ends_with(option, ")");
    snprintf(last_error.text, ERROR_BYTES, "%.*s%s",
             is_advice ? (int)(option - message) : (int)strlen(message), message, place);
}

void entry_blame(Varelim *state) {
    last_error.state = state;
}

void entry_forget_errors(const Varelim *state) {
    if (last_error.state == state)
        last_error.state = NULL;
}

// The lock

// A mutex would be a sixth of the instructions of a short call, so a thread that must wait polls.
static pthread_t owner;
static int waiting;
static int locks;
static bool is_adopted;

// The running host function, and a number that tells this call of it from others.
static const Host *volatile running_host;
static volatile unsigned host_calls;

static inline bool owns_lock(void) {
    return __atomic_load_n(&owner, __ATOMIC_RELAXED) == pthread_self();
}

static inline bool try_lock(pthread_t self) {
    pthread_t nobody = 0;
    return __atomic_compare_exchange_n(&owner, &nobody, self, false, __ATOMIC_ACQUIRE,
                                       __ATOMIC_RELAXED);
}

static __attribute__((noinline)) bool wait_for_lock(Varelim *state) {
    __atomic_add_fetch(&waiting, 1, __ATOMIC_RELAXED);
    bool has_lock = false;
    for (unsigned polls = 0, calls = 0; !has_lock && polls < PATIENCE_POLLS; calls = host_calls) {
        nanosleep(&(struct timespec){0, POLL_NANOSECONDS}, NULL);
        polls = running_host && calls == host_calls ? polls + 1 : 0;
        has_lock = try_lock(pthread_self());
    }
    __atomic_sub_fetch(&waiting, 1, __ATOMIC_RELAXED);
    if (!has_lock)
        note_error(state, "busy: another thread is in a host function", "");
    return has_lock;
}

// A thread that comes while others wait waits too, so that none starves.
static inline bool take_lock(Varelim *state) {
    pthread_t self = pthread_self();
    bool has_lock = __atomic_load_n(&owner, __ATOMIC_RELAXED) == self ||
                    (!__atomic_load_n(&waiting, __ATOMIC_RELAXED) && try_lock(self)) ||
                    wait_for_lock(state);
    if (has_lock)
        locks++;
    return has_lock;
}

bool entry_lock(Varelim *state) {
    return take_lock(state);
}

void entry_unlock(void) {
    if (--locks == 0)
        __atomic_store_n(&owner, 0, __ATOMIC_RELEASE);
}

bool entry_is_inside(void) {
    return owns_lock() && (guest_barriers > 0 || is_adopted);
}

void entry_adopt(Varelim *state) {
    entry_lock(state);
    is_adopted = true;
    state_make_current(state);
}

// In

// A limit that has ended a call by a host function. It ends that function's caller too.
static Outcome held_back;

static Varelim no_state = {.limits = USUAL_LIMITS};

typedef struct {
    Varelim *state;
    void (*body)(void *);
    void *data;
    const char *place;
    Outcome outcome;
} Entry;

static void enter(void *data) {
    const Entry *entry = data;
    if (UNLIKELY(entry->state != current_state) && entry->state)
        state_make_current(entry->state);
    entry->body(entry->data);
}

static void find_place(void *data) {
    Entry *entry = data;
    entry->place = places_report(&entry->state->scripts, &entry->outcome);
}

static __attribute__((noinline)) void report(Entry *entry) {
    Status status = entry->outcome.status;
    if (entry_is_inside() && status != STATUS_ERROR && status != STATUS_INPUT)
        held_back = entry->outcome;
    if (entry->state && entry->state->scheme && status != STATUS_INPUT)
        entry->state->was_cut_short = true;
    entry->place = "";
    size_t heap_bytes = limits.heap_bytes;
    limits.heap_bytes = SIZE_MAX;
    if (entry->state && status != STATUS_INPUT)
        attempt_behind_barrier(0, find_place, entry, &(Outcome){0});
    limits.heap_bytes = heap_bytes;
    note_error(entry->state, entry->outcome.message, entry->place);
    if (entry->state)
        memcpy(entry->state->error, last_error.text, ERROR_BYTES);
    if (status == STATUS_DEPTH)
        stack_shrink();
}

static __attribute__((noinline)) bool become_guest(void) {
    const char *refusal = collector_refusal();
    if (refusal) {
        note_error(NULL, refusal, "");
        return false;
    }
    is_guest = true;
    native_serve_guest();
    return true;
}

static inline bool attempt_from_outside(Entry *entry, const Varelim *state) {
    if (UNLIKELY(!is_guest) && !become_guest())
        return false;
    limits = state->limits;
    places_latest = 0;
    bool is_ready = state == current_state;
    bool ended = attempt_behind_barrier(state->seconds, is_ready ? entry->body : enter,
                                        is_ready ? entry->data : entry, &entry->outcome);
    if (UNLIKELY(!ended)) {
        running_host = NULL;
        held_back.status = STATUS_OK;
        control_held_back = 0;
        report(entry);
    }
    if (UNLIKELY(foreign_any))
        foreign_finalise_lost();
    return ended;
}

static __attribute__((noinline)) bool attempt_from_inside(Entry *entry) {
    if (held_back.status != STATUS_OK || control_held_back) {
        note_error(entry->state, "the script that called this host function is ending", "");
        return false;
    }
    Varelim *caller = current_state;
    const Host *host = running_host;
    uint64_t place = places_latest;
    running_host = NULL;
    bool ended = attempt_behind_barrier(0, enter, entry, &entry->outcome);
    if (!ended)
        report(entry);
    running_host = host;
    host_calls++;
    places_latest = place;
    if (caller != current_state)
        state_make_current(caller);
    return ended;
}

__attribute__((noinline)) bool entry_attempt(Varelim *state, void (*body)(void *), void *data) {
    Entry entry; // an initialiser would clear all of the outcome
    entry.state = state;
    entry.body = body;
    entry.data = data;
    if (!take_lock(state))
        return false;
    Varelim *own = state ?: &no_state;
    own->calls++;
    bool ended = guest_barriers > 0 || is_adopted ? attempt_from_inside(&entry)
                                                  : attempt_from_outside(&entry, own);
    own->calls--;
    entry_unlock();
    return ended;
}

bool entry_do(Varelim *state, void (*body)(void *), void *data) {
    if (!entry_is_inside())
        return entry_attempt(state, body, data);
    body(data);
    return true;
}

// Out

const char *entry_host_name(const char *fallback) {
    return running_host ? running_host->name : fallback;
}

static __attribute__((noinline)) void go_on_leaving(void) {
    if (control_held_back)
        control_resume_escape();
    Outcome outcome = held_back;
    held_back.status = STATUS_OK;
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
}

static inline void leave_host(void) {
    running_host = NULL;
    limits_release();
    if (UNLIKELY(control_held_back || held_back.status != STATUS_OK))
        go_on_leaving();
}

Value entry_call_host(const Host *host, const Value *operands) {
    const Definition *definition = (const Definition *)host;
    limits_hold();
    running_host = host;
    host_calls++;
    Value result = definition->function(definition->state, operands, definition->data);
    leave_host();
    if (UNLIKELY(!result))
        fail(STATUS_ERROR, "error: `%s` has returned no value", host->name);
    return result;
}

static void fail_outside(void *message) {
    fail(STATUS_ERROR, "%s", (const char *)message);
}

void entry_fail(Varelim *state, const char *category, const char *message) {
    if (!entry_is_inside()) {
        char whole[MESSAGE_BYTES];
        snprintf(whole, sizeof whole, "%s: %s", category, message);
        entry_attempt(state, fail_outside, whole);
        return;
    }
    if (running_host)
        leave_host();
    if (state->speaks_scheme)
        raise_error(category, VALUE_NIL, "%s", message);
    fail(STATUS_ERROR, "%s: %s", category, message);
}
