#include "harness/history/events.h"

#include <math.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "harness/history/fates.h"
#include "harness/tables/format.h"

enum { MOST_QUOTED = 200 };

static const char *label_at(const History *history, const Change *change, size_t point) {
    return history_stop(history, change->stretch->marks.items[point])->label;
}

static const char *place_of(const History *history, const Change *change) {
    const char *before = label_at(history, change, change->move.from);
    const char *after = label_at(history, change, change->move.to);
    size_t commits = change_after(change)->stop - change_before(change)->stop;
    if (!change_is_step(change))
        return string_format("Drift over %zu commits, after %s and up to %s", commits, before,
                             after);
    if (commits > 1 || history_stop(history, change_after(change))->follows_gap)
        return string_format("Step after %s, first measured at %s", before, after);
    if (change->range.to > change->range.from + 1)
        return string_format("Step somewhere from %s to %s, most likely at %s",
                             label_at(history, change, change->range.from + 1),
                             label_at(history, change, change->range.to), after);
    return string_format("Step at %s", after);
}

static const char *describe_cell(const Change *change) {
    const double *levels = change->stretch->fit.levels;
    Metric metric = change->trace->metric;
    return string_format("%s: %s to %s, %s", trace_row(change->trace),
                         format_cost(exp(levels[change->move.from]), metric),
                         format_cost(exp(levels[change->move.to]), metric),
                         format_change(exp(change->size), metric));
}

static Event *event_of_change(const History *history, const Change *change) {
    const Trace *trace = change->trace;
    return NEW(Event, .trace = trace,
               .headline = string_format(
                   "%s %s in %s, %s", format_change(exp(change->size), trace->metric),
                   metric_name(trace->metric), trace->cell->variant, fate_words(change->fate)),
               .place = place_of(history, change),
               .subject = history_stop(history, change_after(change))->subject,
               .causes = change->causes, .fate = change->fate);
}

static Event *event_of_failure(const History *history, const Trace *trace) {
    const Cell *cell = trace->broken->cell;
    const Stop *stop = history_stop(history, trace->broken);
    return NEW(
        Event, .trace = trace, .headline = string_format("%s is no longer ok", cell->variant),
        .place = string_format("Since %s", stop->label), .subject = stop->subject,
        .causes = WORDS(format_shortened(cell->message ?: status_name(cell->status), MOST_QUOTED)),
        .fate = FATE_STANDS);
}

Events events_of(const History *history) {
    Events events = {0};
    Map known = {0};
    for (size_t i = 0; i < history->broken.count; i++) {
        const Trace *trace = history->broken.items[i];
        Name key =
            name_of(string_format("broken %zu %s", trace->broken->stop, trace->cell->variant));
        if (!map_get(&known, key)) {
            vector_push(&events, event_of_failure(history, trace));
            map_put(&known, key, (intptr_t)events.items[events.count - 1]);
        }
        strings_add_once(
            &((Event *)map_get(&known, key))->cells,
            string_format("%s: %s", trace_row(trace), status_name(trace->broken->cell->status)));
    }
    for (size_t i = 0; i < history->changes.count; i++) {
        Change *change = history->changes.items[i];
        Name key = name_of(string_format("%d %d %zu %zu %s", change->fate, change->trace->metric,
                                         change_before(change)->stop, change_after(change)->stop,
                                         change->trace->cell->variant));
        if (!map_get(&known, key)) {
            vector_push(&events, event_of_change(history, change));
            map_put(&known, key, (intptr_t)events.items[events.count - 1]);
        }
        Event *event = (Event *)map_get(&known, key);
        vector_push(&event->changes, change);
        vector_push(&event->cells, describe_cell(change));
    }
    return events;
}
