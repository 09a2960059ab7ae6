#include "harness/history/series.h"

#include <inttypes.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"

// A mark may continue one of so many stretches. Were each run of a new machine, to try all would
// take quadratic time.
enum { OPEN_STRETCHES = 12 };

Measurement mark_measurement(const Mark *mark) {
    return (Measurement){mark->run->results, mark->cell};
}

const Mark *stretch_last(const Stretch *stretch) {
    return stretch->marks.items[stretch->marks.count - 1];
}

const char *trace_row(const Trace *trace) {
    return string_format("%s %" PRId64, trace->cell->program, trace->cell->size);
}

static Obstacle obstacle_to(const Stretch *stretch, const Mark *mark, Metric metric) {
    return obstacle_between(mark_measurement(stretch_last(stretch)), mark_measurement(mark),
                            metric);
}

static void add_mark(Trace *trace, Mark *mark) {
    Stretches *stretches = &trace->stretches;
    Obstacle split = {OBSTACLE_NONE};
    for (size_t back = 1; back <= stretches->count && back <= OPEN_STRETCHES; back++) {
        Stretch **place = &stretches->items[stretches->count - back];
        Stretch *stretch = *place;
        Obstacle obstacle = obstacle_to(stretch, mark, trace->metric);
        split = back == 1 ? obstacle : split;
        if (obstacle.kind)
            continue;
        stretch->marks.count -= stretch_last(stretch)->stop == mark->stop;
        vector_push(&stretch->marks, mark);
        memmove(place, place + 1, (back - 1) * sizeof *place);
        place[back - 1] = stretch;
        return;
    }
    split.values = split.kind ? name_of(split.values) : NULL;
    Stretch *stretch = NEW(Stretch, .split = split);
    vector_push(&stretch->marks, mark);
    vector_push(stretches, stretch);
}

static void add_failure(Trace *trace, const Mark *mark) {
    const Stretches *stretches = &trace->stretches;
    if (!trace->broken && stretches->count > 0 &&
        !obstacle_to(stretches->items[stretches->count - 1], mark, trace->metric).kind)
        trace->broken = mark;
}

typedef struct {
    Traces traces;
    Map by_key;
    Map last_seen; // of each trace, the last Mark, whatever its status
} Tracing;

static void add_cell(Tracing *tracing, Mark *mark, Metric metric) {
    const Cell *cell = mark->cell;
    Name key = name_of(string_format("%d %" PRId64 " %zu %s%s", metric, cell->size,
                                     strlen(cell->program), cell->program, cell->variant));
    Trace *trace = (Trace *)map_get(&tracing->by_key, key);
    bool measured = cell->status == STATUS_OK && mark->gauge.median > 0;
    if (!trace && measured) {
        trace = NEW(Trace, cell, metric);
        map_put(&tracing->by_key, key, (intptr_t)trace);
        vector_push(&tracing->traces, trace);
    }
    if (!trace)
        return;
    map_put(&tracing->last_seen, trace, (intptr_t)mark);
    if (measured) {
        add_mark(trace, mark);
        trace->broken = NULL;
    } else if (status_exit_code(cell->status) != 0) {
        add_failure(trace, mark);
    }
}

static Name kind_of(const Results *results) {
    return name_of(string_format("%d %s", results->metric, results->suite ?: ""));
}

static bool times_several_variants(const Run *run) {
    const char *variant = NULL;
    for (size_t i = 0; i < run->results->cells.count; i++) {
        const Cell *cell = run->results->cells.items[i];
        if (run->times[i].median == 0)
            continue;
        if (variant && cell->variant != variant)
            return true;
        variant = cell->variant;
    }
    return false;
}

static void add_run(Tracing *tracing, const Run *run, size_t stop) {
    const Results *results = run->results;
    bool witnessed = times_several_variants(run);
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        if (results->metric == METRIC_TIME)
            add_cell(tracing, NEW(Mark, run, cell, stop, run->times[i], witnessed), METRIC_TIME);
        if (results->metric == METRIC_INSTRUCTIONS || cell->instructions > 0)
            add_cell(tracing, NEW(Mark, run, cell, stop, {(double)cell->instructions}),
                     METRIC_INSTRUCTIONS);
    }
}

Traces traces_of(const Timeline *timeline) {
    Tracing tracing = {0};
    Map newest = {0}; // the last stop with a whole run of each metric and suite
    for (size_t stop = 0; stop < timeline->stops.count; stop++) {
        const Runs *runs = &timeline->stops.items[stop]->runs;
        for (size_t r = 0; r < runs->count; r++) {
            const Run *run = runs->items[r];
            const Results *results = run->results;
            if (results->complete && results->cells.count > 0 && results->shards <= 1)
                map_put(&newest, kind_of(results), (intptr_t)stop);
            add_run(&tracing, run, stop);
        }
    }
    for (size_t i = 0; i < tracing.traces.count; i++) {
        Trace *trace = tracing.traces.items[i];
        const Mark *last = (const Mark *)map_get(&tracing.last_seen, trace);
        trace->is_current = (intptr_t)last->stop >= map_get(&newest, kind_of(last->run->results));
    }
    return tracing.traces;
}
