#include "harness/history/remarks.h"

#include <math.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "harness/tables/format.h"

enum { MOST_NAMED = 5, MOST_SPLITS = 8 };

static const double STRAY = 3; // deviations

static bool comes_first(const Split *left, const Split *right) {
    return left->position < right->position;
}

Splits splits_of(const History *history) {
    Splits splits = {0};
    Map known = {0};
    for (size_t t = 0; t < history->traces.count; t++) {
        const Stretches *stretches = &history->traces.items[t]->stretches;
        for (size_t s = 0; s < stretches->count; s++) {
            Obstacle obstacle = stretches->items[s]->split;
            const Mark *first = stretches->items[s]->marks.items[0];
            if (!obstacle.kind)
                continue;
            Name key =
                name_of(string_format("%zu %d %s", first->stop, obstacle.kind, obstacle.values));
            if (!map_get(&known, key)) {
                Split *split = NEW(Split, history_stop(history, first), first->stop, obstacle);
                map_put(&known, key, (intptr_t)split);
                vector_insert_sorted(&splits, split, comes_first);
            }
            ((Split *)map_get(&known, key))->series++;
        }
    }
    return splits;
}

Stops slow_days_of(const History *history) {
    Map balance = {0}; // of each run: its slow cells less the others
    for (size_t t = 0; t < history->traces.count; t++) {
        const Trace *trace = history->traces.items[t];
        for (size_t s = 0; trace->metric == METRIC_TIME && s < trace->stretches.count; s++) {
            const Marks *marks = &trace->stretches.items[s]->marks;
            for (size_t i = 0; i < marks->count; i++) {
                const Mark *mark = marks->items[i];
                map_put(&balance, mark->run,
                        map_get(&balance, mark->run) +
                            (mark->is_disturbed && mark->day > 0 ? 1 : -1));
            }
        }
    }
    Stops slow = {0};
    for (size_t i = 0; i < history->timeline.stops.count; i++) {
        Stop *stop = history->timeline.stops.items[i];
        bool is_slow = false;
        for (size_t r = 0; r < stop->runs.count; r++)
            is_slow |= map_get(&balance, stop->runs.items[r]) > 0;
        if (is_slow)
            vector_push(&slow, stop);
    }
    return slow;
}

// The last few.
static const char *some_of(const Strings *names) {
    size_t skipped = names->count > MOST_NAMED ? names->count - MOST_NAMED : 0;
    const char *named =
        strings_join(&(Strings){names->items + skipped, names->count - skipped}, ", ");
    return skipped > 0 ? string_format("%s and %zu more", named, skipped) : named;
}

static const char *labels_of(const Stops *stops) {
    Strings labels = {0};
    for (size_t i = 0; i < stops->count; i++)
        vector_push(&labels, stops->items[i]->label);
    return some_of(&labels);
}

static void remark_on_order(const History *history, Strings *remarks) {
    static const char *const orders[] = {
        [ORDER_BY_GIT] = "git's first parents",
        [ORDER_BY_RECORDED_PARENTS] = "the first parents that the files record",
        [ORDER_BY_DATES] = "their dates, since git gives none here",
    };
    const Timeline *timeline = &history->timeline;
    vector_push(remarks,
                string_format("%zu series over %s, in the order of %s.", history->traces.count,
                              format_plural(timeline->stops.count, "commit"),
                              orders[timeline->order]));
    if (timeline->shallow)
        vector_push(remarks, "This clone is shallow: `git fetch --unshallow` gets the order.");
    if (timeline->left_out.count > 0)
        vector_push(remarks, string_format("Left out, as not among the first parents of %s: %s.",
                                           timeline->tip, labels_of(&timeline->left_out)));
    Stops unbuilt = {0};
    for (size_t i = 0; i < timeline->stops.count; i++) {
        const Runs *runs = &timeline->stops.items[i]->runs;
        if (runs->items[runs->count - 1]->results->revision.failure)
            vector_push(&unbuilt, timeline->stops.items[i]);
    }
    if (unbuilt.count > 0)
        vector_push(remarks, string_format("Could not be measured: %s.", labels_of(&unbuilt)));
}

static void remark_on_splits(const History *history, Strings *remarks) {
    Splits splits = splits_of(history);
    size_t skipped = splits.count > MOST_SPLITS ? splits.count - MOST_SPLITS : 0;
    bool by_identity = false;
    for (size_t i = skipped; i < splits.count; i++) {
        const Split *split = splits.items[i];
        by_identity |= string_starts_with(split->obstacle.values, "machine ");
        vector_push(remarks,
                    string_format("At %s, %zu series %s split by a change of %s (%s).",
                                  split->stop->label, split->series,
                                  split->series == 1 ? "is" : "are",
                                  obstacle_words(split->obstacle.kind), split->obstacle.values));
    }
    if (skipped > 0)
        vector_push(remarks,
                    string_format("--json lists %s.", format_plural(skipped, "earlier split")));
    if (splits.count > 0)
        vector_push(remarks, "No change across a split is laid to a commit.");
    if (by_identity)
        vector_push(remarks, "If those machines are alike, as hosted runners are, measure with "
                             "--machine NAME to join them.");
}

// The cells whose newest time is well above its level.
static Strings too_new(const History *history) {
    Strings cells = {0};
    for (size_t t = 0; t < history->traces.count; t++) {
        const Trace *trace = history->traces.items[t];
        const Stretch *stretch = trace->stretches.items[trace->stretches.count - 1];
        size_t last = stretch->marks.count - 1;
        double above = stretch->signal.values[last] - stretch->fit.levels[last];
        if (stretch_last(stretch)->stop + 1 == history->timeline.stops.count &&
            above > fmax(stretch->signal.least, STRAY * stretch->signal.deviations[last]))
            vector_push(&cells, string_format("%s on %s %s", trace->cell->variant, trace_row(trace),
                                              format_change(exp(above), trace->metric)));
    }
    return cells;
}

Strings remarks_of(const History *history) {
    Strings remarks = {0};
    remark_on_order(history, &remarks);
    if (history->archive->damaged.count > 0)
        vector_push(&remarks, string_format("Not read: %s.", some_of(&history->archive->unread)));
    remark_on_splits(history, &remarks);
    const Stops *stops = &history->timeline.stops;
    Stops slow = slow_days_of(history);
    if (slow.count > 0)
        vector_push(&remarks,
                    string_format("Taken for slow days, since all variants were slow alike: %s.",
                                  labels_of(&slow)));
    if (slow.count > 0 && slow.items[slow.count - 1] == stops->items[stops->count - 1])
        vector_push(&remarks,
                    "If that lasts it will count as a step. Instructions can tell at once.");
    Strings cells = too_new(history);
    if (cells.count > 0)
        vector_push(&remarks,
                    string_format("Slower at the newest commit, but not yet beyond chance: %s.",
                                  some_of(&cells)));
    return remarks;
}
