#include "core/base/heap.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include "core/base/collector.h"
#include "core/base/guest.h"
#include "core/base/limits.h"
#include "core/base/stack.h"
#include "core/base/start.h"
#include "core/base/weak.h"

// The allocation between two collections is PACE times what the last one had to scan, heap and
// stack, so that its share of the time does not grow with the live data; but within these bounds,
// to stay in the cache. Above them libgc's own rule, with this divisor, waits longer still.
enum { PACE = 16, NURSERY_MEGABYTES = 4, MOST_NURSERY_MEGABYTES = 32, FREE_SPACE_DIVISOR = 2 };

// Fresh memory costs page faults, so the interval stays below this share of all allocation so far.
enum { REPAYMENT = 128 };

// Under a stack this deep a collection takes a large part of a second, and the bounds give way.
enum { DEEP_STACK_MEGABYTES = 64 };

// libgc hands out blocks of 4 KB. The first heap holds the nursery and a little more.
enum { BLOCK_BYTES = 4096, STRIPE_BYTES = 16 * BLOCK_BYTES };
enum { STRIPES = ((NURSERY_MEGABYTES << 20) + (256 << 10)) / STRIPE_BYTES };

enum { WIPED_BYTES = 1536, WIPED_AT_START_BYTES = 32 << 10 };

void *heap_free_lists[HEAP_LISTS];

static bool started;
static int scanned_kind;
static unsigned stress_period;
static unsigned stress_countdown;
static bool grew_past_limit;
static uint64_t collection_ns;
static bool collected; // since the pace was last set

static void on_resize(GC_word bytes) {
    grew_past_limit = bytes > limits.heap_bytes;
}

static void on_collection_event(GC_EventType event) {
    if (event != GC_EVENT_START && event != GC_EVENT_END)
        return;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t nanoseconds = (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
    collected = true;
    collection_ns += event == GC_EVENT_END ? nanoseconds : -nanoseconds;
}

// To find a free block, libgc looks through up to sixty lists, from short runs of blocks to long.
// In one long run each refill would pay for all sixty, less whatever gaps the garbage of loading
// had left, and so the cost of a run would depend on its load. Fences keep the runs short.
static __attribute__((noinline)) void lay_out_nursery(void) {
    static void *volatile fences[STRIPES];
    void *stripes[STRIPES];
    GC_expand_hp((size_t)STRIPES * (STRIPE_BYTES + BLOCK_BYTES));
    GC_disable();
    for (size_t i = 0; i < LENGTH(fences); i++) {
        stripes[i] = GC_malloc_atomic(STRIPE_BYTES);
        fences[i] = GC_malloc_atomic(BLOCK_BYTES);
    }
    for (size_t i = 0; i < STRIPES; i++)
        GC_free(stripes[i]);
    GC_enable();
}

// Starting leaves the addresses of free blocks below the stack, where later frames do not overwrite
// them all. Each would keep the first object of its block, and a lazy stream from that object on.
static __attribute__((noinline)) void wipe_after_starting(void) {
    char below[WIPED_AT_START_BYTES];
    explicit_bzero(below, sizeof below);
}

static void set_policy(void) {
    GC_set_free_space_divisor(FREE_SPACE_DIVISOR);
    GC_set_min_bytes_allocd((size_t)NURSERY_MEGABYTES << 20);
    if (is_guest) {
        GC_expand_hp((size_t)NURSERY_MEGABYTES << 20);
    } else {
        GC_set_on_heap_resize(on_resize);
        lay_out_nursery();
        wipe_after_starting();
    }
    GC_set_on_collection_event(on_collection_event);
}

void heap_start(void) {
    if (started)
        return;
    started = true;
    scanned_kind = collector_start();
    GC_register_displacement(HEAP_DISPLACEMENT);
    GC_register_displacement(HEAP_FAR_DISPLACEMENT);
    if (!collector_is_shared)
        set_policy();
    const char *period = getenv("VARELIM_GC_STRESS");
    if (period)
        heap_stress((unsigned)strtoul(period, NULL, 10));
}

const char *heap_policy(void) {
    unsigned version = GC_get_version();
    static char policy[256];
    snprintf(policy, sizeof policy,
             "libgc %u.%u.%u, one marker, inline free lists, %d times the live data but "
             "%d to %d MB between collections (more under a deep stack), free space divisor %d%s",
             version >> 16, version >> 8 & 0xFF, version & 0xFF, PACE, NURSERY_MEGABYTES,
             MOST_NURSERY_MEGABYTES, FREE_SPACE_DIVISOR, stress_period ? ", stressed" : "");
    return policy;
}

void heap_drop_free_lists(void) {
    memset(heap_free_lists, 0, sizeof heap_free_lists);
}

AT_START(attach_to_attempts) {
    limits_attach_heap(heap_start, heap_drop_free_lists);
}

void heap_stress(unsigned period) {
    stress_period = period;
    stress_countdown = period;
    heap_drop_free_lists();
}

static _Noreturn void fail_memory(bool at_limit) {
    char size[32];
    limits_describe_bytes(at_limit ? limits.heap_bytes : GC_get_heap_size(), size);
    grew_past_limit = false;
    if (at_limit)
        fail(STATUS_MEMORY, "out of memory: the heap of %s is full (--heap sets its size)", size);
    fail(STATUS_MEMORY, "out of memory: the system refuses a heap of more than %s", size);
}

static void begin_allocation(size_t bytes) {
    heap_start();
    if (bytes > limits.heap_bytes)
        fail_memory(true);
    limits_hold();
    collector_visit();
    if (stress_period && --stress_countdown == 0) {
        stress_countdown = stress_period;
        GC_gcollect();
    }
}

static size_t at_most(size_t bytes, size_t bound) {
    return bytes < bound ? bytes : bound;
}

// In huge pages, since faults on small ones would cost as much as the collections saved.
static void make_room(size_t bytes) {
    bytes -= at_most(bytes, GC_get_free_bytes());
    if (bytes == 0 || GC_get_heap_size() + bytes > limits.heap_bytes / 4 * 3)
        return;
    GC_disable();
    void *room = GC_malloc_atomic_ignore_off_page(bytes);
    if (room)
        madvise(room, bytes, MADV_HUGEPAGE);
    GC_free(room);
    GC_enable();
}

static size_t usual_pace(size_t live) {
    size_t scanned = live + stack_used();
    scanned -= at_most(scanned, (size_t)STRIPES * BLOCK_BYTES); // the fences
    size_t bytes = at_most(PACE * scanned, (size_t)MOST_NURSERY_MEGABYTES << 20);
    bytes = at_most(bytes, GC_get_total_bytes() / REPAYMENT);
    return at_most(bytes, limits.heap_bytes / 4);
}

static void set_pace(void) {
    size_t live = GC_get_heap_size() - GC_get_free_bytes();
    size_t bytes = usual_pace(live);
    if (stack_used() > (size_t)DEEP_STACK_MEGABYTES << 20 && live < limits.heap_bytes) {
        bytes = at_most(PACE * stack_used(), (limits.heap_bytes - live) / 2);
        make_room(bytes);
    }
    size_t least = (size_t)NURSERY_MEGABYTES << 20;
    GC_set_min_bytes_allocd(bytes < least ? least : bytes);
    collected = false;
}

static size_t bytes_in_use(void) {
    return GC_get_heap_size() - GC_get_free_bytes();
}

// A guest's heap may have grown under another state's limit, so what counts is how much is in use.
static bool is_full(void) {
    if (bytes_in_use() <= limits.heap_bytes)
        return false;
    GC_gcollect();
    return bytes_in_use() > limits.heap_bytes / 4 * 3;
}

// The limit is checked after the heap grows. Given to libgc, it would make a nearly full heap
// collect again and again before it gave up.
static void *end_allocation(void *memory) {
    if (collected)
        set_pace();
    if (is_guest)
        grew_past_limit = is_full();
    limits_release();
    if (!memory || grew_past_limit)
        fail_memory(grew_past_limit);
    return memory;
}

static __attribute__((noinline)) void *fetch_list(size_t granules) {
    size_t bytes = granules * HEAP_GRANULE;
    begin_allocation(bytes);
    void *list = NULL;
    if (stress_period)
        list = GC_malloc(bytes); // a list of one, so that the next allocation comes here too
    else
        GC_generic_malloc_many(bytes, scanned_kind, &list);
    return end_allocation(list);
}

// The frames of a refill leave pointers below the stack. Deeper recursion later lays its frames
// over them, and one that falls in a frame's padding would keep a dead list alive.
static __attribute__((noinline)) void *after_wiping_stack(void *list) {
    char below[WIPED_BYTES];
    explicit_bzero(below, sizeof below);
    return list;
}

void *heap_refill(size_t granules) {
    return after_wiping_stack(fetch_list(granules));
}

void *heap_alloc_large(size_t bytes) {
    begin_allocation(bytes);
    return end_allocation(GC_malloc(bytes));
}

void *heap_alloc_bytes(size_t bytes) {
    COUNT_BY(bytes_allocated, bytes);
    begin_allocation(bytes);
    return end_allocation(GC_malloc_atomic(bytes));
}

void weak_watch(void **place) {
    limits_hold();
    collector_visit();
    int refused = GC_general_register_disappearing_link(place, *place);
    limits_release();
    if (refused)
        fail_memory(false);
}

void weak_forget(void **place) {
    limits_hold();
    collector_visit();
    GC_unregister_disappearing_link(place);
    limits_release();
}

HeapUsage heap_usage(void) {
    return (HeapUsage){GC_get_gc_no(), collection_ns, GC_get_heap_size()};
}

void heap_warm_up(void) {
    limits_hold();
    GC_disable();
    for (size_t i = 0; i < STRIPES * (STRIPE_BYTES / BLOCK_BYTES) && GC_get_free_bytes() > 0; i++) {
        char *volatile block = GC_malloc_atomic(BLOCK_BYTES);
        if (block)
            memset(block, 0, BLOCK_BYTES);
    }
    GC_enable();
    GC_gcollect();
    limits_release();
}
