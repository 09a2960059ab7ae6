#include "core/base/stack.h"

#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include "core/base/collector.h"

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

enum { GUARD_BYTES = 1 << 20, SMALL_PAGE_BYTES = 16 << 20 };

static char *mapping; // the guard, then the stack
static size_t usable_bytes;
char *stack_reserve_start;

static void (*pending_body)(void *);
static void *pending_data;

size_t stack_size(void) {
    return usable_bytes;
}

size_t stack_used(void) {
    const char *here = __builtin_frame_address(0);
    return collector_move.top ? (size_t)(mapping + GUARD_BYTES + usable_bytes - here) : 0;
}

bool stack_guard_contains(const void *address) {
    return mapping && (uintptr_t)address - (uintptr_t)mapping < GUARD_BYTES;
}

void stack_require(size_t bytes) {
    if (collector_move.top && stack_used() + bytes > usable_bytes)
        *(volatile char *)mapping = 0;
}

void stack_forget_frames(void) {
    if (__asan_unpoison_memory_region) {
        char *start = mapping + GUARD_BYTES;
        __asan_unpoison_memory_region(start, (size_t)((char *)__builtin_frame_address(0) - start));
    }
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
    if (mapping)
        munmap(mapping, GUARD_BYTES + usable_bytes);
    mapping = mmap(NULL, GUARD_BYTES + bytes, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    usable_bytes = bytes;
    mapping = mapping == MAP_FAILED ? NULL : mapping;
    if (!mapping || mprotect(mapping, GUARD_BYTES, PROT_NONE) != 0)
        return false;
    stack_reserve_start = mapping + GUARD_BYTES;
    // Deep recursion spends most of its time in page faults. Shallow recursion keeps small pages.
    if (bytes > SMALL_PAGE_BYTES)
        madvise(mapping + GUARD_BYTES, bytes - SMALL_PAGE_BYTES, MADV_HUGEPAGE);
    return true;
}

void stack_shrink(void) {
    if (!collector_move.top && usable_bytes > STACK_RESERVE_BYTES)
        madvise(mapping + GUARD_BYTES, usable_bytes - STACK_RESERVE_BYTES, MADV_DONTNEED);
}

static void enter(void) {
    const void *outer_start = NULL;
    size_t outer_size = 0;
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(NULL, &outer_start, &outer_size);
    if (collector_move.is_known)
        collector_after_move();
    pending_body(pending_data);
    if (collector_move.is_known)
        collector_before_return();
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(NULL, outer_start, outer_size);
}

#ifdef __x86_64__
// Calls `function` on the stack that ends at `bottom`. A guest does this at each call, and contexts
// would cost it four system calls.
void stack_call_on(char *bottom, void (*function)(void));
__asm__(".pushsection .text\n"
        ".type stack_call_on, @function\n"
        "stack_call_on: .cfi_startproc\n"
        "push %rbp; .cfi_def_cfa_offset 16; .cfi_offset %rbp, -16\n"
        "mov %rsp, %rbp; .cfi_def_cfa_register %rbp\n"
        "mov %rdi, %rsp; call *%rsi\n"
        "leave; .cfi_def_cfa %rsp, 8\n"
        "ret; .cfi_endproc\n"
        ".size stack_call_on, . - stack_call_on\n"
        ".popsection");
#else
// getcontext returns a second time when `function` ends. Unlike swapcontext, it is at ease with the
// sanitizer.
static void stack_call_on(char *bottom, void (*function)(void)) {
    static ucontext_t caller, callee;
    static volatile bool entered;
    getcontext(&callee);
    callee.uc_stack = (stack_t){.ss_sp = bottom - usable_bytes, .ss_size = usable_bytes};
    callee.uc_link = &caller;
    makecontext(&callee, function, 0);
    entered = false;
    getcontext(&caller);
    if (!entered) {
        entered = true;
        setcontext(&callee);
    }
}
#endif

void stack_run(void (*body)(void *), void *data) {
    char *bottom = mapping + GUARD_BYTES + usable_bytes;
    pending_body = body;
    pending_data = data;
    __builtin_unwind_init(); // saves the caller's registers in this frame
    collector_move.top = (char *)__builtin_frame_address(0) - 256;
    collector_move.bottom = bottom;
    if (collector_move.is_known)
        collector_before_move();
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(NULL, mapping + GUARD_BYTES, usable_bytes);
    stack_call_on(bottom, enter);
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(NULL, NULL, NULL);
    if (collector_move.is_known)
        collector_after_return();
    collector_move.top = NULL;
}
