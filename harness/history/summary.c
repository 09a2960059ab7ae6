#include "harness/history/summary.h"

#include <math.h>

#include "harness/history/events.h"
#include "harness/history/remarks.h"
#include "harness/render/escape.h"
#include "harness/tables/format.h"

enum { MOST_SETTLED_EVENTS = 20, MOST_CELLS = 6, MOST_SUBJECT = 100 };

static void print_event(const Event *event) {
    printf("%s\n  %s%s%s\n", escape_terminal(event->headline), escape_terminal(event->place),
           *event->subject ? ": " : "",
           escape_terminal(format_shortened(event->subject, MOST_SUBJECT)));
    for (size_t i = 0; i < event->cells.count && i < MOST_CELLS; i++)
        printf("  %s\n", escape_terminal(event->cells.items[i]));
    if (event->cells.count > MOST_CELLS)
        printf("  and %zu more\n", event->cells.count - MOST_CELLS);
    for (size_t i = 0; i < event->causes.count; i++)
        printf("  %s %s\n", i == 0 ? "Why:" : "    ", escape_terminal(event->causes.items[i]));
    putchar('\n');
}

void summary_print(const History *history) {
    Events events = events_of(history);
    size_t settled = 0;
    for (size_t i = 0; i < events.count; i++)
        if (events.items[i]->fate == FATE_STANDS || ++settled <= MOST_SETTLED_EVENTS)
            print_event(events.items[i]);
    if (settled > MOST_SETTLED_EVENTS)
        printf("-o DIR and --json have %s.\n",
               format_plural(settled - MOST_SETTLED_EVENTS, "more change"));
    if (events.count == 0)
        puts("No step and no drift.");
    Strings remarks = remarks_of(history);
    for (size_t i = 0; i < remarks.count; i++)
        puts(escape_terminal(remarks.items[i]));
    printf("\n%s\n", escape_terminal(history_verdict(history).sentence));
}

static json_t *json_of_trace(const Trace *trace) {
    return json_pack("{so so sI ss}", "variant", document_string(trace->cell->variant), "program",
                     document_string(trace->cell->program), "size", (json_int_t)trace->cell->size,
                     "metric", metric_name(trace->metric));
}

static json_t *json_of_change(const History *history, const Change *change) {
    json_t *object = json_pack("{ss}", "kind", change_is_step(change) ? "step" : "drift");
    json_object_update_new(object, json_of_trace(change->trace));
    json_object_update_new(
        object,
        json_pack("{so so sf sb sb so so}", "before",
                  document_string(history_stop(history, change_before(change))->commit), "after",
                  document_string(history_stop(history, change_after(change))->commit), "ratio",
                  round(exp(change->size) * 1e6) / 1e6, "accepted", change->fate == FATE_ACCEPTED,
                  "stands", change->fate == FATE_STANDS, "subject",
                  document_string(history_stop(history, change_after(change))->subject), "reason",
                  document_string(strings_join(&change->causes, ". "))));
    return object;
}

static json_t *json_of_changes(const History *history) {
    json_t *array = json_array();
    for (size_t i = 0; i < history->changes.count; i++)
        json_array_append_new(array, json_of_change(history, history->changes.items[i]));
    return array;
}

static json_t *json_of_failures(const History *history) {
    json_t *array = json_array();
    for (size_t i = 0; i < history->broken.count; i++) {
        const Trace *trace = history->broken.items[i];
        json_t *object = json_of_trace(trace);
        json_object_set_new(object, "status",
                            json_string(status_name(trace->broken->cell->status)));
        json_object_set_new(object, "after",
                            document_string(history_stop(history, trace->broken)->commit));
        json_array_append_new(array, object);
    }
    return array;
}

static json_t *json_of_splits(const History *history) {
    json_t *array = json_array();
    Splits splits = splits_of(history);
    for (size_t i = 0; i < splits.count; i++) {
        const Split *split = splits.items[i];
        json_array_append_new(array, json_pack("{so ss so sI}", "after",
                                               document_string(split->stop->commit), "cause",
                                               obstacle_words(split->obstacle.kind), "values",
                                               document_string(split->obstacle.values), "series",
                                               (json_int_t)split->series));
    }
    return array;
}

static json_t *json_of_stops(Stops stops) {
    json_t *array = json_array();
    for (size_t i = 0; i < stops.count; i++)
        json_array_append_new(array, document_string(stops.items[i]->commit));
    return array;
}

const char *summary_json(const History *history) {
    static const char *const orders[] = {[ORDER_BY_GIT] = "git",
                                         [ORDER_BY_RECORDED_PARENTS] = "parents",
                                         [ORDER_BY_DATES] = "dates"};
    json_t *root = json_pack(
        "{so so so so so ss so}", "changes", json_of_changes(history), "failures",
        json_of_failures(history), "splits", json_of_splits(history), "slow_days",
        json_of_stops(slow_days_of(history)), "left_out", json_of_stops(history->timeline.left_out),
        "order", orders[history->timeline.order], "verdict",
        document_string(history_verdict(history).sentence));
    return document_print(root, JSON_INDENT(1));
}
