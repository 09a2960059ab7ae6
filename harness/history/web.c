#include "harness/history/web.h"

#include "core/base/heap.h"
#include "core/support/map.h"
#include "harness/history/events.h"
#include "harness/history/plot.h"
#include "harness/history/remarks.h"
#include "harness/render/escape.h"
#include "harness/render/template.h"

typedef struct {
    const Trace *trace;
    size_t number;
    Changes changes;
} Panel;

typedef struct {
    VECTOR(Panel *) all; // those of the worst changes first
    Map by_trace;
} Panels;

static Panel *panel_of(Panels *panels, const Trace *trace) {
    if (!map_get(&panels->by_trace, trace)) {
        Panel *panel = NEW(Panel, trace, panels->all.count + 1);
        vector_push(&panels->all, panel);
        map_put(&panels->by_trace, trace, (intptr_t)panel);
    }
    return (Panel *)map_get(&panels->by_trace, trace);
}

static const char *list_items(const Strings *items) {
    Text out = {0};
    for (size_t i = 0; i < items->count; i++)
        text_format(&out, "<li>%s</li>\n", escape_html(items->items[i]));
    return text_string(&out);
}

static const char *render_events(const History *history, Panels *panels) {
    Events events = events_of(history);
    Text out = {0};
    for (size_t i = 0; i < events.count; i++) {
        const Event *event = events.items[i];
        size_t number = panel_of(panels, event->trace)->number;
        for (size_t c = 0; c < event->changes.count; c++)
            vector_push(&panel_of(panels, event->changes.items[c]->trace)->changes,
                        event->changes.items[c]);
        const Filling fillings[] = {
            {"tone", event->fate == FATE_STANDS        ? "bad"
                     : event->fate == FATE_IMPROVEMENT ? "good"
                                                       : "faint"},
            {"headline", escape_html(event->headline)},
            {"place", escape_html(event->place)},
            {"subject", escape_html(event->subject)},
            {"cells", list_items(&event->cells)},
            {"causes", list_items(&event->causes)},
            {"number", string_format("%zu", number)},
            {0},
        };
        text_add(&out, template_fill("event.html", fillings));
    }
    return events.count > 0 ? text_string(&out) : "<p>No step and no drift.</p>\n";
}

static const char *render_panels(const History *history, Panels *panels) {
    for (size_t i = 0; i < history->traces.count; i++)
        panel_of(panels, history->traces.items[i]);
    Text out = {0};
    for (size_t i = 0; i < panels->all.count; i++) {
        const Panel *panel = panels->all.items[i];
        const Trace *trace = panel->trace;
        const Filling fillings[] = {
            {"number", string_format("%zu", panel->number)},
            {"title", escape_html(string_format("%s on %s, %s", trace->cell->variant,
                                                trace_row(trace), metric_name(trace->metric)))},
            {"plot", plot_trace(history, trace, &panel->changes)},
            {0},
        };
        text_add(&out, template_fill("trace.html", fillings));
    }
    return text_string(&out);
}

const char *history_page(const History *history) {
    Panels panels = {0};
    const char *events = render_events(history, &panels);
    Strings remarks = remarks_of(history);
    Strings commits = {0};
    for (size_t i = 0; i < history->timeline.stops.count; i++) {
        const Stop *stop = history->timeline.stops.items[i];
        vector_push(&commits, string_format("%s %s", stop->label, stop->subject));
    }
    HistoryVerdict verdict = history_verdict(history);
    const Filling fillings[] = {
        {"tone", verdict.exit_code ? "bad" : "good"},
        {"verdict", escape_html(verdict.sentence)},
        {"events", events},
        {"remarks", list_items(&remarks)},
        {"series", render_panels(history, &panels)},
        {"commits", list_items(&commits)},
        {0},
    };
    return template_fill("history.html", fillings);
}
