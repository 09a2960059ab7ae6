#include "harness/history/plot.h"

#include <math.h>

#include "harness/render/escape.h"
#include "harness/render/template.h"
#include "harness/tables/format.h"

// The area that trace.svg leaves for the data.
enum { LEFT = 76, WIDTH = 372, TOP = 10, HEIGHT = 120 };

enum { MOST_SPLITS_DRAWN = 20 };

typedef struct {
    size_t stops;
    double low; // logarithms
    double high;
} Frame;

// The frame spans some thresholds at least, so that a steady series looks it.
static Frame frame_of(const History *history, const Trace *trace) {
    Frame frame = {history->timeline.stops.count, INFINITY, -INFINITY};
    for (size_t s = 0; s < trace->stretches.count; s++) {
        const Marks *marks = &trace->stretches.items[s]->marks;
        for (size_t i = 0; i < marks->count; i++) {
            frame.low = fmin(frame.low, log(marks->items[i]->gauge.median));
            frame.high = fmax(frame.high, log(marks->items[i]->gauge.median));
        }
    }
    double least = fmax(4 * trace->stretches.items[0]->signal.least, 0.04);
    double span = frame.high - frame.low;
    double room = fmax(span * 0.08, (least - span) / 2);
    return (Frame){frame.stops, frame.low - room, frame.high + room};
}

// Each commit has an equal share of the width, and stands in its middle.
static double x_of(const Frame *frame, double stop) {
    return LEFT + WIDTH * (stop + 0.5) / (double)frame->stops;
}

static double y_of(const Frame *frame, double value) {
    return TOP + HEIGHT * (frame->high - value) / (frame->high - frame->low);
}

static void add_levels(Text *path, const Frame *frame, const Stretch *stretch) {
    const double *levels = stretch->fit.levels;
    Mark *const *marks = stretch->marks.items;
    if (stretch->marks.count < 2)
        return;
    text_format(path, "M%.1f %.1f", x_of(frame, (double)marks[0]->stop - 0.5),
                y_of(frame, levels[0]));
    for (size_t i = 1; i < stretch->marks.count; i++) {
        if (levels[i] == levels[i - 1])
            continue;
        text_format(path, "H%.1fV%.1f", x_of(frame, (double)marks[i]->stop - 0.5),
                    y_of(frame, levels[i]));
    }
    text_format(path, "H%.1f", x_of(frame, (double)stretch_last(stretch)->stop + 0.5));
}

static const char *band_of(const Frame *frame, const Change *change) {
    double right = x_of(frame, (double)change_after(change)->stop + 0.5);
    double left = fmin(x_of(frame, (double)change_before(change)->stop + 0.5), right - 3);
    return string_format("M%.1f %dH%.1fv%dH%.1fz", left, TOP, right, HEIGHT, left);
}

static const char *axis_text(double value, Metric metric) {
    double cost = exp(value);
    if (metric == METRIC_TIME || cost < 1e6)
        return format_cost(cost, metric);
    return cost < 1e9 ? string_format("%.4g M", cost / 1e6) : string_format("%.4g G", cost / 1e9);
}

const char *plot_trace(const History *history, const Trace *trace, const Changes *changes) {
    Frame frame = frame_of(history, trace);
    Text points = {0};
    Text disturbed = {0};
    Text levels = {0};
    Text splits = {0};
    for (size_t s = 0; s < trace->stretches.count; s++) {
        const Stretch *stretch = trace->stretches.items[s];
        for (size_t i = 0; i < stretch->marks.count; i++) {
            const Mark *mark = stretch->marks.items[i];
            text_format(mark->is_disturbed ? &disturbed : &points, "M%.1f %.0fh0",
                        x_of(&frame, (double)mark->stop), y_of(&frame, log(mark->gauge.median)));
        }
        add_levels(&levels, &frame, stretch);
        if (stretch->split.kind && s + MOST_SPLITS_DRAWN >= trace->stretches.count)
            text_format(&splits, "M%.1f %dv%d",
                        x_of(&frame, (double)stretch->marks.items[0]->stop - 0.5), TOP, HEIGHT);
    }
    Text standing = {0};
    Text settled = {0};
    for (size_t i = 0; i < changes->count; i++)
        text_add(changes->items[i]->fate == FATE_STANDS ? &standing : &settled,
                 band_of(&frame, changes->items[i]));
    const Stops *stops = &history->timeline.stops;
    const Filling fillings[] = {
        {"points", text_string(&points)},
        {"disturbed", text_string(&disturbed)},
        {"levels", text_string(&levels)},
        {"splits", text_string(&splits)},
        {"standing", text_string(&standing)},
        {"settled", text_string(&settled)},
        {"dot", string_format("%.1f", fmin(fmax(40 / sqrt((double)stops->count), 1.5), 6))},
        {"high", axis_text(frame.high, trace->metric)},
        {"middle", axis_text((frame.low + frame.high) / 2, trace->metric)},
        {"low", axis_text(frame.low, trace->metric)},
        {"first", escape_html(format_shortened(stops->items[0]->label, 24))},
        {"last", escape_html(format_shortened(stops->items[stops->count - 1]->label, 24))},
        {0},
    };
    return template_fill("trace.svg", fillings);
}
