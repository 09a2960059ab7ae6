#include "harness/render/chart.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/heap.h"
#include "core/support/text.h"
#include "core/system/process.h"
#include "harness/render/escape.h"

enum { X_TICS = 6, Y_TICS = 7, BAR_TICS = 4, COMMIT_TICS = 8, REMARKS_LISTED = 8 };

const ChartSeries *chart_series(Chart *chart, const char *name, Style style, bool context) {
    ChartSeries *series = NEW(ChartSeries, name, style, context);
    vector_push(&chart->series, series);
    return series;
}

static bool drawable(double value) {
    return value > 0 && isfinite(value);
}

void chart_add(Chart *chart, const char *panel, const ChartSeries *series, Point point) {
    bool shows = drawable(point.y) && (chart->kind != CHART_SCATTER || drawable(point.x));
    if (!shows && !point.remark)
        return;
    if (!drawable(point.low) || !drawable(point.high))
        point.low = point.high = point.y;
    point.panel = panel;
    point.series = series;
    Point *kept = NEW_ARRAY(Point, 1);
    *kept = point;
    vector_push(&chart->points, kept);
}

// The titles of the panels that have something to draw.
static Strings panels_of(const Chart *chart) {
    Strings panels = {0};
    for (size_t i = 0; i < chart->points.count; i++) {
        const Point *point = chart->points.items[i];
        if (!point->remark && strings_find(&panels, point->panel) < 0)
            vector_push(&panels, point->panel);
    }
    return panels;
}

bool chart_is_empty(const Chart *chart) {
    return panels_of(chart).count == 0;
}

// The series in the order in which the scripts number them: those of the legend first.
static ChartSeriesList series_of(const Chart *chart, size_t *listed) {
    ChartSeriesList ordered = {0};
    for (int context = 0; context <= 1; context++) {
        *listed = ordered.count;
        for (size_t i = 0; i < chart->series.count; i++)
            if (chart->series.items[i]->context == context)
                vector_push(&ordered, chart->series.items[i]);
    }
    return ordered;
}

const char *chart_caption(const Chart *chart) {
    Strings absent = {0};
    size_t count = 0;
    for (size_t i = 0; i < chart->points.count && chart->kind != CHART_BARS; i++) {
        const Point *point = chart->points.items[i];
        if (!point->remark || point->series->context || ++count > REMARKS_LISTED)
            continue;
        const char *place = chart->kind == CHART_HISTORY ? chart->x_labels.items[(size_t)point->x]
                                                         : string_format("%.0f", point->x);
        vector_push(&absent, string_format("%s on %s at %s (%s)", point->series->name, point->panel,
                                           place, point->remark));
    }
    if (count > REMARKS_LISTED)
        vector_push(&absent, string_format("and %zu more", count - REMARKS_LISTED));
    return count ? string_format("%s Not drawn: %s.", chart->caption, strings_join(&absent, "; "))
                 : chart->caption;
}

// The data file.

// The lines of one series in one panel; NULL if none of its points has a value.
static const char *curve_data(const Chart *chart, const char *panel, const ChartSeries *series,
                              const char *numbers) {
    const char *names = string_format("%s %s", escape_gnuplot(panel), escape_gnuplot(series->name));
    Text out = {0};
    bool drawn = false;
    bool broken = false;
    for (size_t i = 0; i < chart->points.count; i++) {
        const Point *point = chart->points.items[i];
        if (point->series != series || !string_equal(point->panel, panel))
            continue;
        if (point->remark)
            text_format(&out, "# %s %.9g %s %s\n", numbers, point->x, point->remark, names);
        else
            text_format(&out, "%s%s %.9g %.6g %.6g %.6g %s\n",
                        drawn && (broken || point->breaks) ? "\n" : "", numbers, point->x, point->y,
                        point->low, point->high, names);
        broken = point->remark != NULL;
        drawn |= !broken;
    }
    return drawn ? text_string(&out) : NULL;
}

typedef struct {
    size_t series; // from 1
    bool context;
    const char *data;
} Curve;

typedef VECTOR(const Curve *) Curves;

static Curves curves_of(const Chart *chart, const Strings *panels, size_t panel) {
    size_t listed;
    ChartSeriesList series = series_of(chart, &listed);
    Curves curves = {0};
    for (size_t s = 0; s < series.count; s++) {
        const char *data = curve_data(chart, panels->items[panel], series.items[s],
                                      string_format("%zu %zu", panel + 1, s + 1));
        if (data)
            vector_push(&curves, NEW(Curve, s + 1, s >= listed, data));
    }
    return curves;
}

const char *chart_data(const Chart *chart) {
    Text out = {0};
    text_format(&out, "# x: %s\n# y: %s\n# panel series x y low high panel-name series-name\n",
                escape_gnuplot(chart->x_name), escape_gnuplot(chart->y_name));
    Strings panels = panels_of(chart);
    for (size_t p = 0; p < panels.count; p++) {
        Curves curves = curves_of(chart, &panels, p);
        for (size_t c = 0; c < curves.count; c++)
            text_format(&out, "%s\n\n", curves.items[c]->data);
    }
    return text_string(&out);
}

// The axes.

static Axis value_axis(const Chart *chart, const char *panel) {
    double least = chart->ratio ? 1 : INFINITY;
    double greatest = chart->ratio ? 1 : 0;
    for (size_t i = 0; i < chart->points.count; i++) {
        const Point *point = chart->points.items[i];
        if (!point->remark && (chart->one_scale || string_equal(point->panel, panel))) {
            least = fmin(least, point->low);
            greatest = fmax(greatest, point->high);
        }
    }
    bool narrow = chart->kind == CHART_BARS && panels_of(chart).count > 1;
    return axis_logarithmic(least, greatest, narrow ? BAR_TICS : Y_TICS);
}

static int compare_tics(const void *left, const void *right) {
    double difference = (*(Tic *const *)left)->at - (*(Tic *const *)right)->at;
    return (difference > 0) - (difference < 0);
}

static Axis x_axis(const Chart *chart, const char *panel) {
    if (chart->kind == CHART_BARS)
        return value_axis(chart, panel);
    Tics tics = {0};
    if (chart->kind == CHART_HISTORY) {
        for (size_t i = 0; i < chart->x_labels.count; i++)
            vector_push(&tics, NEW(Tic, (double)i, chart->x_labels.items[i]));
        return axis_at(&tics, COMMIT_TICS, false);
    }
    for (size_t i = 0; i < chart->points.count; i++) {
        const Point *point = chart->points.items[i];
        if (!point->remark && string_equal(point->panel, panel))
            vector_push(&tics, NEW(Tic, point->x, axis_label(point->x)));
    }
    if (tics.count > 1)
        qsort(tics.items, tics.count, sizeof *tics.items, compare_tics);
    if (chart->kind == CHART_SCATTER && tics.count > 0)
        return axis_logarithmic(tics.items[0]->at, tics.items[tics.count - 1]->at, X_TICS - 1);
    return axis_at(&tics, X_TICS, true);
}

// The script. Gnuplot has no records, so each list of records is a set of parallel arrays.

typedef struct {
    const char *count_name;
    const char *fields;      // the names of the arrays, between spaces
    VECTOR(Strings) records; // each a list of gnuplot expressions
} Records;

static void write_records(Text *out, const Records *records) {
    Strings fields = strings_split(records->fields, ' ');
    size_t count = records->records.count;
    text_format(out, "\n%s = %zu\n", records->count_name, count);
    for (size_t field = 0; field < fields.count && count > 0; field++) {
        Strings values = {0};
        for (size_t i = 0; i < count; i++)
            vector_push(&values, records->records.items[i].items[field]);
        text_format(out, "array %s[%zu] = [%s]\n", fields.items[field], count,
                    strings_join(&values, ", "));
    }
}

static const char *whole(size_t value) {
    return string_format("%zu", value);
}

static const char *number(double value) {
    return string_format("%.9g", value);
}

// These two return the number, from 1, of the first record that they add.
static size_t add_tics(Records *tics, const Tics *added) {
    for (size_t i = 0; i < added->count; i++) {
        const Tic *tic = added->items[i];
        Strings pieces = strings_split(tic->label, '%'); // a tic's label is a format
        vector_push(&tics->records,
                    WORDS(number(tic->at), escape_gnuplot(strings_join(&pieces, "%%"))));
    }
    return tics->records.count - added->count + 1;
}

static size_t add_curves(Records *curves, const Curves *added, bool context) {
    size_t first = curves->records.count + 1;
    for (size_t i = 0; i < added->count; i++) {
        const Curve *curve = added->items[i];
        if (curve->context == context)
            vector_push(&curves->records, WORDS(whole(curve->series)));
    }
    return first;
}

static void write_panels(Text *out, const Chart *chart, const Strings *titles) {
    Records axes = {"panels", "panel_title x_log x_low x_high y_low y_high"};
    Records spans = {"panels",
                     "first_tic first_y_tic last_tic first_curve first_context last_curve"};
    Records tics = {"tics", "tic_at tic_label"};
    Records curves = {"curves", "curve_series"};
    for (size_t p = 0; p < titles->count; p++) {
        Axis x = x_axis(chart, titles->items[p]);
        Axis y = value_axis(chart, titles->items[p]);
        vector_push(&axes.records,
                    WORDS(escape_gnuplot(titles->items[p]), whole(x.logarithmic), number(x.low),
                          number(x.high), number(y.low), number(y.high)));
        size_t first_tic = add_tics(&tics, &x.tics);
        size_t first_y_tic = add_tics(&tics, &y.tics);
        Curves own = curves_of(chart, titles, p);
        size_t first_curve = add_curves(&curves, &own, false);
        size_t first_context = add_curves(&curves, &own, true);
        vector_push(&spans.records,
                    WORDS(whole(first_tic), whole(first_y_tic), whole(tics.records.count),
                          whole(first_curve), whole(first_context), whole(curves.records.count)));
    }
    write_records(out, &axes);
    write_records(out, &spans);
    write_records(out, &tics);
    write_records(out, &curves);
}

static void write_series(Text *out, const Chart *chart, const Strings *panels) {
    size_t listed;
    ChartSeriesList ordered = series_of(chart, &listed);
    Records series = {"series", "series_name series_colour series_marker series_dash"};
    Records remarks = {"remarks", "remark_panel remark_series remark_text"};
    unsigned markers = 0;
    for (size_t s = 0; s < ordered.count; s++) {
        const ChartSeries *one = ordered.items[s];
        int marker = chart->kind == CHART_BARS ? one->style.marker
                                               : marker_apart(one->style.marker, &markers);
        vector_push(&series.records,
                    WORDS(escape_gnuplot(one->name), string_format("\"%s\"", one->style.colour),
                          number(marker), number(one->style.dash)));
        for (size_t i = 0; i < chart->points.count && chart->kind == CHART_BARS; i++) {
            const Point *point = chart->points.items[i];
            if (point->remark && point->series == one)
                vector_push(&remarks.records,
                            WORDS(number((double)strings_find(panels, point->panel) + 1),
                                  whole(s + 1), escape_gnuplot(point->remark)));
        }
    }
    write_records(out, &series);
    text_format(out, "listed = %zu\n", listed);
    write_records(out, &remarks);
}

const char *chart_script(const Chart *chart, double points) {
    Text out = {0};
    text_format(&out, "name = %s\nchart = %s\nx_name = %s\ny_name = %s\n",
                escape_gnuplot(chart->name),
                escape_gnuplot(chart->kind == CHART_BARS ? "bars" : "lines"),
                escape_gnuplot(chart->x_name), escape_gnuplot(chart->y_name));
    text_format(&out, "paper_width = %g\n", points);
    text_format(&out, "ratio = %d\njoined = %d\nx_slanted = %d\n", chart->ratio,
                chart->kind != CHART_SCATTER, chart->kind == CHART_HISTORY);
    Strings panels = panels_of(chart);
    write_panels(&out, chart, &panels);
    write_series(&out, chart, &panels);
    text_add(&out, "\nload \"render.gp\"\n");
    return text_string(&out);
}
