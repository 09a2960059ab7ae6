#include "core/base/stack.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

// Weak, so that they are null in a build without AddressSanitizer.
// NOLINTBEGIN(bugprone-reserved-identifier): the sanitizer chooses these names.
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **, const void *, size_t);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *, const void **, size_t *);
__attribute__((weak)) void __asan_unpoison_memory_region(const volatile void *, size_t);

// The collector does not scan the sanitizer's fake stack, nor the leak check the collector's heap.
const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "detect_stack_use_after_return=0:detect_leaks=0:abort_on_error=1";
}
// NOLINTEND(bugprone-reserved-identifier)

enum {
    GUARD_BYTES = 1 << 20,
    RESERVE_BYTES = 256 << 10,
    SIGNAL_STACK_BYTES = 256 << 10,
    SMALL_PAGE_BYTES = 16 << 20
};

static char *mapping; // the guard, then the stack
static size_t usable_bytes;

// The suspended caller: its registers, and the part of its stack that is in use.
static ucontext_t caller;
static char *caller_top;
static struct GC_stack_base caller_base;
static GC_push_other_roots_proc push_earlier_roots;

static void (*pending_body)(void *);
static void *pending_data;

size_t stack_size(void) {
    return usable_bytes;
}

size_t stack_used(void) {
    const char *here = __builtin_frame_address(0);
    return caller_top ? (size_t)(mapping + GUARD_BYTES + usable_bytes - here) : 0;
}

bool stack_nearly_full(void) {
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    return here - (uintptr_t)mapping < GUARD_BYTES + RESERVE_BYTES;
}

bool stack_guard_contains(const void *address) {
    return mapping && (uintptr_t)address - (uintptr_t)mapping < GUARD_BYTES;
}

void stack_require(size_t bytes) {
    if (caller_top && stack_used() + bytes > usable_bytes)
        *(volatile char *)mapping = 0;
}

bool stack_provide_for_signals(void) {
    stack_t alternate = {.ss_size = SIGNAL_STACK_BYTES};
    alternate.ss_sp =
        mmap(NULL, SIGNAL_STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return alternate.ss_sp != MAP_FAILED && sigaltstack(&alternate, NULL) == 0;
}

void stack_forget_frames(void) {
    if (__asan_unpoison_memory_region) {
        char *start = mapping + GUARD_BYTES;
        __asan_unpoison_memory_region(start, (size_t)((char *)__builtin_frame_address(0) - start));
    }
}

static void push_caller_stack(void) {
    if (caller_top)
        GC_push_all_eager(caller_top, caller_base.mem_base);
    if (push_earlier_roots)
        push_earlier_roots();
}

// Under `ulimit -v` the stack takes at most a quarter, and leaves the rest to the heap.
static size_t affordable(size_t bytes) {
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur / 4 < bytes)
        bytes = space.rlim_cur / 4;
    return bytes >> 20 << 20;
}

bool stack_reserve(size_t bytes) {
    bytes = affordable(bytes);
    if (mapping && bytes == usable_bytes)
        return true;
    if (mapping) {
        munmap(mapping, GUARD_BYTES + usable_bytes);
    } else {
        push_earlier_roots = GC_get_push_other_roots();
        GC_set_push_other_roots(push_caller_stack);
    }
    mapping = mmap(NULL, GUARD_BYTES + bytes, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    usable_bytes = bytes;
    if (mapping == MAP_FAILED || mprotect(mapping, GUARD_BYTES, PROT_NONE) != 0)
        return false;
    // Deep recursion spends most of its time in page faults. Shallow recursion keeps small pages.
    if (bytes > SMALL_PAGE_BYTES)
        madvise(mapping + GUARD_BYTES, bytes - SMALL_PAGE_BYTES, MADV_HUGEPAGE);
    return true;
}

static void enter(void) {
    const void *outer_start = NULL;
    size_t outer_size = 0;
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(NULL, &outer_start, &outer_size);
    pending_body(pending_data);
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(NULL, outer_start, outer_size);
}

void stack_run(void (*body)(void *), void *data) {
    static ucontext_t callee;
    getcontext(&callee);
    callee.uc_stack = (stack_t){.ss_sp = mapping + GUARD_BYTES, .ss_size = usable_bytes};
    callee.uc_link = &caller;
    makecontext(&callee, enter, 0);
    pending_body = body;
    pending_data = data;

    // getcontext returns a second time when `enter` ends. Unlike swapcontext, it is at ease with
    // the sanitizer.
    static volatile bool entered;
    entered = false;
    getcontext(&caller);
    if (!entered) {
        entered = true;
        GC_get_my_stackbottom(&caller_base);
        caller_top = (char *)__builtin_frame_address(0) - 256; // with the registers saved here
        GC_set_stackbottom(NULL, &(struct GC_stack_base){mapping + GUARD_BYTES + usable_bytes});
        if (__sanitizer_start_switch_fiber)
            __sanitizer_start_switch_fiber(NULL, mapping + GUARD_BYTES, usable_bytes);
        setcontext(&callee);
    }
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(NULL, NULL, NULL);
    GC_set_stackbottom(NULL, &caller_base);
    caller_top = NULL;
}
