#include "core/base/collector.h"

#define GC_THREADS             // for the declarations: varelim starts no thread
#define GC_NO_THREAD_REDIRECTS //
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <pthread.h>
#include <signal.h>

#include "core/base/guest.h"
#include "core/base/macros.h"

bool collector_is_shared;
Move collector_move = {.is_known = true};

static bool visits;
static bool has_registered; // this thread, for this call

static struct GC_stack_base caller_base;
static GC_push_other_roots_proc push_earlier_roots;

static void push_caller_stack(void) {
    if (collector_move.is_known && collector_move.top && caller_base.mem_base)
        GC_push_all_eager(collector_move.top, caller_base.mem_base);
    if (push_earlier_roots)
        push_earlier_roots();
}

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's names for the executable's statics.
extern char __data_start[] __attribute__((weak)), _end[] __attribute__((weak));

static void start_as_owner(void) {
    // With interior pointers on, libgc pads objects and leaves their last word unscanned.
    GC_set_all_interior_pointers(0);
    GC_set_no_dls(1); // the statics of libraries would be scanned at every collection
    GC_INIT();
    GC_add_roots(__data_start, _end);
}

static void start_as_visitor(void) {
    const int numbers[] = {GC_get_suspend_signal(), GC_get_thr_restart_signal()};
    struct sigaction theirs[LENGTH(numbers)];
    sigset_t mask;
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    for (size_t i = 0; i < LENGTH(numbers); i++)
        sigaction(numbers[i], NULL, &theirs[i]);
    GC_INIT();
    for (size_t i = 0; i < LENGTH(numbers); i++)
        sigaction(numbers[i], &theirs[i], NULL);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    GC_allow_register_threads();
    GC_disable();
    GC_unregister_my_thread();
    visits = true;
    collector_move.is_known = false;
}

const char *collector_refusal(void) {
    if (!GC_is_init_called() || visits)
        return NULL;
    if (GC_get_no_dls())
        return "the program has told libgc not to scan static data (GC_set_no_dls), where varelim "
               "keeps its roots";
    if (GC_is_incremental_mode())
        return "the program runs libgc in incremental mode, in which allocation from varelim's own "
               "free lists is not safe";
    return NULL;
}

int collector_start(void) {
    collector_is_shared = GC_is_init_called();
    if (!collector_is_shared) {
        GC_set_markers_count(1);
        GC_set_warn_proc(GC_ignore_warn_proc);
        GC_set_dont_precollect(1);
        (is_guest ? start_as_visitor : start_as_owner)();
    }
    push_earlier_roots = GC_get_push_other_roots();
    GC_set_push_other_roots(push_caller_stack);
    return is_guest ? (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, 1, 1) : GC_I_NORMAL;
}

// NULL if the caller runs on a stack that is not its thread's, such as a coroutine's.
static void *base_of_caller(void) {
    static _Thread_local char *start;
    static _Thread_local size_t size;
    pthread_attr_t attributes;
    if (!start && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, (void **)&start, &size);
        pthread_attr_destroy(&attributes);
    }
    return collector_move.top >= start && collector_move.top < start + size ? start + size : NULL;
}

static void register_thread(void) {
    caller_base.mem_base = base_of_caller();
    GC_register_my_thread(&(struct GC_stack_base){collector_move.bottom});
    has_registered = true;
}

void collector_visit(void) {
    if (collector_move.is_known)
        return;
    register_thread();
    GC_enable();
    collector_move.is_known = true;
}

// While the stack and libgc's idea of it differ, no other thread may collect.
void collector_before_move(void) {
    GC_disable();
    if (GC_thread_is_registered()) {
        GC_get_my_stackbottom(&caller_base);
        GC_set_stackbottom(NULL, &(struct GC_stack_base){collector_move.bottom});
    } else {
        GC_allow_register_threads();
        register_thread();
    }
}

void collector_after_move(void) {
    GC_enable();
}

void collector_before_return(void) {
    GC_disable();
    if (has_registered)
        GC_unregister_my_thread();
}

void collector_after_return(void) {
    if (!has_registered)
        GC_set_stackbottom(NULL, &caller_base);
    has_registered = false;
    collector_move.top = NULL;
    collector_move.is_known = !visits;
    if (!visits)
        GC_enable();
}
