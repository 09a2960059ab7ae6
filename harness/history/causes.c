#include "harness/history/causes.h"

#include <stdlib.h>

#include "core/system/files.h"
#include "harness/gate/reasons.h"

// A run, and the whole of its file.
typedef struct {
    const Run *run;
    const Results *whole; // NULL if it can no longer be read
} Reread;

static void read_again(void *data) {
    Reread *reread = data;
    const Results *whole = results_read(reread->run->path);
    bool is_own = string_equal(results_commit(whole), results_commit(reread->run->results));
    reread->whole = is_own ? whole : whole->against;
}

static const Cell *whole_cell(Reread *last, const Mark *mark) {
    if (last->run != mark->run) {
        *last = (Reread){mark->run};
        if (!file_is_stream(mark->run->path))
            attempt(read_again, last);
    }
    const Cell *cell = mark->cell;
    return (last->whole ? results_find(last->whole, cell->program, cell->size, cell->variant)
                        : NULL)
               ?: cell;
}

static int by_commits(const void *left_item, const void *right_item) {
    const Change *left = *(Change *const *)left_item;
    const Change *right = *(Change *const *)right_item;
    return (int)change_after(left)->stop - (int)change_after(right)->stop
               ?: (int)left->trace->metric - (int)right->trace->metric
               ?: (int)change_before(left)->stop - (int)change_before(right)->stop;
}

static Strings causes_of(const Change *change, const Cell *before, const Cell *after) {
    const Build *old = &change_before(change)->run->results->build;
    const Build *new = &change_after(change)->run->results->build;
    Strings causes = {0};
    if (records_differ(before->variant_hash, after->variant_hash))
        vector_push(&causes, "its rule file changed");
    if (records_differ(before->peer_version, after->peer_version))
        vector_push(&causes, string_format("its version became %s", after->peer_version));
    if (records_differ(old->flags, new->flags))
        vector_push(&causes, "the compiler's flags changed");
    if (records_differ(old->heap_policy, new->heap_policy))
        vector_push(&causes, "the heap policy changed");
    Strings counted = reasons_between(before, after);
    for (size_t i = 0; i < counted.count; i++)
        vector_push(&causes, counted.items[i]);
    if (counted.count == 0)
        vector_push(&causes, before->counts.count > 0 && after->counts.count > 0
                                 ? "no count shows a cause"
                                 : "the files hold no counts that could show a cause");
    if (change->is_shared)
        vector_push(&causes, change->trace->metric == METRIC_TIME
                                 ? "the other variants moved too: by code that they share, or by a "
                                   "lasting change of the machine"
                                 : "the other variants moved too");
    return causes;
}

void causes_find(const Changes *changes) {
    Changes sorted = {0};
    for (size_t i = 0; i < changes->count; i++)
        vector_push(&sorted, changes->items[i]);
    if (sorted.count > 0)
        qsort(sorted.items, sorted.count, sizeof(Change *), by_commits);
    Reread older = {0};
    Reread newer = {0};
    for (size_t i = 0; i < sorted.count; i++) {
        Change *change = sorted.items[i];
        if (newer.run == change_before(change)->run)
            older = newer;
        const Cell *before = whole_cell(&older, change_before(change));
        change->causes = causes_of(change, before, whole_cell(&newer, change_after(change)));
    }
}
