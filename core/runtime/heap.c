#include "core/runtime/heap.h"

#define GC_THREADS // only to declare GC_set_markers_count: varelim starts no thread
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/runtime/limits.h"
#include "core/runtime/value.h"

// The least allocation between two collections. Above it, libgc waits for a share of the live data.
enum { NURSERY_MEGABYTES = 4, FREE_SPACE_DIVISOR = 2 };

// libgc hands out blocks of 4 KB. The first heap holds the nursery and a little more.
enum { BLOCK_BYTES = 4096, STRIPE_BYTES = 16 * BLOCK_BYTES };
enum { STRIPES = ((NURSERY_MEGABYTES << 20) + (256 << 10)) / STRIPE_BYTES };

void *heap_free_lists[HEAP_LISTS];

static unsigned stress_period;
static unsigned stress_countdown;
static bool grew_past_limit;
static uint64_t collection_ns;

static void on_resize(GC_word bytes) {
    grew_past_limit = bytes > limits.heap_bytes;
}

static void on_collection_event(GC_EventType event) {
    if (event != GC_EVENT_START && event != GC_EVENT_END)
        return;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t nanoseconds = (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
    collection_ns += event == GC_EVENT_END ? nanoseconds : -nanoseconds;
}

// To find a free block, libgc looks through up to sixty lists, from short runs of blocks to long.
// In one long run each refill would pay for all sixty, less whatever gaps the garbage of loading
// had left, and so the cost of a run would depend on its load. Fences keep the runs short.
static void lay_out_nursery(void) {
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

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's names for the executable's statics.
extern char __data_start[], _end[];

void heap_start(void) {
    if (GC_is_init_called())
        return;
    // With interior pointers on, libgc pads objects and leaves their last word unscanned.
    GC_set_all_interior_pointers(0);
    GC_set_markers_count(1);
    GC_set_no_dls(1); // the statics of libraries would be scanned at every collection
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_free_space_divisor(FREE_SPACE_DIVISOR);
    GC_set_min_bytes_allocd((size_t)NURSERY_MEGABYTES << 20);
    GC_set_dont_precollect(1);
    GC_INIT();
    GC_add_roots(__data_start, _end);
    GC_register_displacement(TAG_PAIR);
    lay_out_nursery();
    GC_set_on_heap_resize(on_resize);
    GC_set_on_collection_event(on_collection_event);
    const char *period = getenv("VARELIM_GC_STRESS");
    if (period)
        heap_stress((unsigned)strtoul(period, NULL, 10));
}

const char *heap_policy(void) {
    unsigned version = GC_get_version();
    return string_format("libgc %u.%u.%u, one marker, inline free lists, at least %d MB between "
                         "collections, free space divisor %d%s",
                         version >> 16, version >> 8 & 0xFF, version & 0xFF, NURSERY_MEGABYTES,
                         FREE_SPACE_DIVISOR, stress_period ? ", stressed" : "");
}

void heap_drop_free_lists(void) {
    memset(heap_free_lists, 0, sizeof heap_free_lists);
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
    if (stress_period && --stress_countdown == 0) {
        stress_countdown = stress_period;
        GC_gcollect();
    }
}

// The limit is checked after the heap grows. Given to libgc, it would make a nearly full heap
// collect again and again before it gave up.
static void *end_allocation(void *memory) {
    limits_release();
    if (!memory || grew_past_limit)
        fail_memory(grew_past_limit);
    return memory;
}

void *heap_refill(size_t granules) {
    size_t bytes = granules * HEAP_GRANULE;
    begin_allocation(bytes);
    void *list = NULL;
    if (stress_period)
        list = GC_malloc(bytes); // a list of one, so that the next allocation comes here too
    else
        GC_generic_malloc_many(bytes, GC_I_NORMAL, &list);
    return end_allocation(list);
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
