#include "harness/report/figures.h"

#include <inttypes.h>

#include "core/base/heap.h"
#include "harness/tables/format.h"
#include "harness/tables/table.h"
#include "harness/tables/wording.h"

enum { CURVES_IN_A_CHART = 7, MEGABYTE = 1 << 20 };

const char *figures_cost_name(Metric metric) {
    return metric == METRIC_TIME ? "time (ms)" : "instructions (millions)";
}

Point figures_point(Estimate estimate, double scale, const char *remark) {
    if (!estimate.known)
        return (Point){.remark = remark};
    return (Point){
        .y = estimate.value * scale, .low = estimate.low * scale, .high = estimate.high * scale};
}

static Chart *copy_of(const Chart *model) {
    Chart *chart = NEW_ARRAY(Chart, 1);
    *chart = *model;
    return chart;
}

static const ChartSeries *add_variant(const Report *report, Chart *chart, const char *variant) {
    return chart_series(chart, variant_shown(variant), palette_style(&report->palette, variant),
                        false);
}

Charts figures_share_out(const Report *report, const Chart *model, const Strings *variants) {
    size_t count = variants->count;
    size_t shares = count <= CURVES_IN_A_CHART + 1 ? 1 : (count - 1) / CURVES_IN_A_CHART + 1;
    Charts charts = {0};
    for (size_t share = 0; share < shares; share++) {
        Chart *chart = copy_of(model);
        if (shares > 1) {
            chart->name = share ? string_format("%s-%zu", model->name, share + 1) : model->name;
            chart->title = string_format("%s (%zu of %zu)", model->title, share + 1, shares);
            chart->caption = string_format("%s The other variants are grey.", model->caption);
        }
        for (size_t v = 0; v < count; v++)
            chart_series(chart, variant_shown(variants->items[v]),
                         palette_style(&report->palette, variants->items[v]),
                         v * shares / count != share);
        vector_push(&charts, chart);
    }
    return charts;
}

// Curves against size, one panel for each program.

// The point of a cell that exists.
typedef Point PointOfCell(const Study *study, const Cell *cell);

static Point read_speedup(const Study *study, const Cell *cell) {
    return figures_point(study_speedup(study, cell, cell->variant), 1,
                         study_absence(study, cell, cell->variant));
}

static Point read_figure(const Cell *cell, double value) {
    return cell->status == STATUS_OK ? (Point){.y = value}
                                     : (Point){.remark = format_absence(cell)};
}

static Point read_code_size(const Study *study, const Cell *cell) {
    (void)study;
    return read_figure(cell, (double)cell_count(cell, "code_size"));
}

static Point read_peak(const Study *study, const Cell *cell) {
    (void)study;
    return read_figure(cell, (double)cell->peak_bytes / MEGABYTE);
}

static Point read_collector(const Study *study, const Cell *cell) {
    (void)study;
    return read_figure(cell, 100 * cell_collector_share(cell));
}

static void add_curves(Report *report, const Study *study, const Chart *model, const Cells *rows,
                       const Strings *variants, PointOfCell *read) {
    Charts charts = figures_share_out(report, model, variants);
    for (size_t c = 0; c < charts.count; c++) {
        Chart *chart = charts.items[c];
        for (size_t i = 0; i < rows->count * variants->count; i++) {
            size_t v = i % variants->count;
            const Cell *cell =
                study_cell(study, rows->items[i / variants->count], variants->items[v]);
            if (!cell)
                continue;
            Point point = read(study, cell);
            point.x = (double)cell->size;
            chart_add(chart, cell->program, chart->series.items[v], point);
        }
        report_add_chart(report, study, chart);
    }
}

static Strings contenders_of(const Study *study) {
    return (Strings){study->variants.items + 1, study->variants.count - 1};
}

static void add_speedups(Report *report, const Study *study) {
    const Chart model = {
        "speedup",
        CHART_CURVES,
        "Speedup against size",
        string_format("Speedup over %s in %s, with 95%% intervals where there are enough rounds. "
                      "Above the line at 1, a variant beats it.",
                      study->baseline, metric_name(study->metric)),
        "size",
        string_format("speedup over %s", variant_shown(study->baseline)),
        .ratio = true,
        .one_scale = true,
    };
    Strings contenders = contenders_of(study);
    add_curves(report, study, &model, &study->rows, &contenders, read_speedup);
}

static void add_memory(Report *report, const Study *study) {
    if (study->rows.count == study->programs.count)
        return;
    const Chart peak = {"memory",
                        CHART_CURVES,
                        "Peak memory against size",
                        "The peak resident memory of the whole process.",
                        "size",
                        "peak memory (MB)",
                        .one_scale = true};
    add_curves(report, study, &peak, &study->rows, &study->variants, read_peak);
    const Chart collector = {"collector",
                             CHART_CURVES,
                             "Collector time against size",
                             "The part of the run phase spent in collections. A run without any "
                             "has no point.",
                             "size",
                             "collector's share of the time (%)",
                             .one_scale = true};
    if (study->metric == METRIC_TIME)
        add_curves(report, study, &collector, &study->rows, &study->variants, read_collector);
}

static void add_code_size(Report *report, const Study *study) {
    const Chart model = {"code-size",
                         CHART_CURVES,
                         "Code size against nesting depth",
                         "The size of the translation, in each variant's own kind of code.",
                         "nesting depth",
                         "code size"};
    Strings variants = table_sized_variants(study);
    add_curves(report, study, &model, &study->size_rows, &variants, read_code_size);
}

// One size of each program.

static const char *row_title(const Cell *row) {
    return string_format("%s %" PRId64, row->program, row->size);
}

static void add_normalised(Report *report, const Study *study) {
    const char *metric = metric_name(study->metric);
    Chart *chart =
        NEW(Chart, "normalised", CHART_BARS, string_format("Normalised %s", metric),
            string_format("Each variant's %s over that of %s, with 95%% intervals where "
                          "there are enough rounds. A bar to the left beats it.",
                          study->metric == METRIC_TIME ? "time" : "instruction count",
                          variant_shown(study->baseline)),
            "", string_format("%s relative to %s", metric, variant_shown(study->baseline)),
            .ratio = true, .one_scale = true);
    for (size_t v = 1; v < study->variants.count; v++)
        add_variant(report, chart, study->variants.items[v]);
    for (size_t p = 0; p < study->programs.count; p++) {
        const Cell *row = table_summary_row(study, study->programs.items[p]);
        for (size_t v = 1; v < study->variants.count; v++) {
            const char *variant = study->variants.items[v];
            Estimate speedup = study_speedup(study, row, variant);
            Point point = {.remark = study_absence(study, row, variant)};
            if (speedup.known)
                point = (Point){
                    .y = 1 / speedup.value, .low = 1 / speedup.high, .high = 1 / speedup.low};
            chart_add(chart, row_title(row), chart->series.items[v - 1], point);
        }
    }
    report_add_chart(report, study, chart);
}

static double allocated(const Study *study, const Cell *row, const char *variant) {
    const Cell *cell = study_cell(study, row, variant);
    return cell ? (double)cell_count(cell, "bytes_allocated") / MEGABYTE : 0;
}

static bool allocates(const Study *study, const char *variant) {
    for (size_t p = 0; p < study->programs.count; p++)
        if (allocated(study, table_summary_row(study, study->programs.items[p]), variant) > 0)
            return true;
    return false;
}

static void add_allocation(Report *report, const Study *study) {
    Chart *chart = NEW(Chart, "allocation", CHART_SCATTER,
                       string_format("Allocation against %s", metric_name(study->metric)),
                       "One point for each variant whose allocation was counted and is not zero.",
                       "allocated (MB)", figures_cost_name(study->metric));
    for (size_t v = 0; v < study->variants.count; v++)
        if (allocates(study, study->variants.items[v]))
            add_variant(report, chart, study->variants.items[v]);
    for (size_t p = 0; p < study->programs.count; p++) {
        const Cell *row = table_summary_row(study, study->programs.items[p]);
        for (size_t s = 0; s < chart->series.count; s++) {
            const ChartSeries *series = chart->series.items[s];
            const Cell *cell = study_cell(study, row, series->name);
            Point point = figures_point(cell_estimate(cell, study->metric), COST_SCALE, NULL);
            point.x = allocated(study, row, series->name);
            chart_add(chart, row_title(row), series, point);
        }
    }
    report_add_chart(report, study, chart);
}

// Geometric means.

static void add_ranking(Report *report, const Study *study) {
    const Ranking *ranking = &study->broad;
    if (ranking->places.count < 3)
        return;
    Chart *chart =
        NEW(Chart, "ranking", CHART_BARS, "Ranking",
            string_format("The geometric mean of the speedups over %s in %s, with its interval, "
                          "over the cells that all these variants finished.",
                          study->baseline, metric_name(study->metric)),
            "", string_format("speedup over %s", variant_shown(study->baseline)), .ratio = true);
    const char *panel =
        string_format("geometric mean of %s", format_plural(ranking->rows.count, "cell"));
    for (size_t i = 0; i < ranking->places.count; i++) {
        const RankedVariant *place = ranking->places.items[i];
        chart_add(chart, panel, add_variant(report, chart, place->variant),
                  figures_point(place->mean, 1, NULL));
    }
    report_add_chart(report, study, chart);
}

void figures_add_ablation(Report *report, const Study *study, const Ablation *ablation,
                          const char *name) {
    Chart *chart =
        NEW(Chart, name, CHART_BARS, string_format("Ablation of %s", variant_shown(ablation->base)),
            "The cost without the part over the cost with it. A bar to the right is a part that "
            "pays.",
            "",
            string_format("%s without the part, relative to %s", metric_name(study->metric),
                          variant_shown(ablation->base)),
            .ratio = true, .one_scale = true);
    for (size_t i = 0; i < ablation->parts.count; i++)
        chart_series(chart, ablation_part(ablation->parts.items[i]->variant),
                     palette_style(&report->palette, ablation->base), false);
    for (size_t p = 0; p < study->programs.count; p++) {
        const char *program = study->programs.items[p];
        for (size_t i = 0; i < ablation->parts.count; i++) {
            const RankedVariant *place = ablation->parts.items[i];
            Contribution part = ablation_contribution(study, ablation, place->variant, program);
            chart_add(chart, program, chart->series.items[i],
                      figures_point(part.ratio, 1, part.absence));
        }
    }
    report_add_chart(report, study, chart);
}

void figures_add(Report *report, const Study *study) {
    add_ranking(report, study);
    add_normalised(report, study);
    add_speedups(report, study);
    add_code_size(report, study);
    if (study->variants.count > 1) {
        add_allocation(report, study);
        add_memory(report, study);
    }
}
