#include "harness/report/report.h"

#include <ctype.h>

#include "core/base/heap.h"
#include "harness/report/figures.h"
#include "harness/report/history.h"
#include "harness/report/machines.h"
#include "harness/tables/ablation.h"
#include "harness/tables/published.h"
#include "harness/tables/table.h"

const char *report_file_name(const char *text, Strings *taken) {
    enum { LONGEST = 60 };
    Text plain = {0};
    for (const char *at = text; *at && plain.length < LONGEST; at++) {
        if (!isalnum((unsigned char)*at))
            continue;
        text_add(&plain, plain.length > 0 && !isalnum((unsigned char)at[-1]) ? "-" : "");
        text_add_char(&plain, *at);
    }
    const char *stem = plain.length > 0 ? text_string(&plain) : "unnamed";
    const char *name = stem;
    for (size_t number = 2; strings_find(taken, name) >= 0; number++)
        name = string_format("%s-%zu", stem, number);
    vector_push(taken, name);
    return name;
}

const char *report_qualify(const Report *report, const Study *study, const char *separator,
                           const char *text) {
    if (!study || report->current.count < 2)
        return text;
    return string_format("%s%s%s", study->name, separator, text);
}

void report_add_sheet(Report *report, const Study *study, const char *name, Grid *grid) {
    if (!grid)
        return;
    grid->title = report_qualify(report, study, ": ", grid->title);
    vector_push(&report->sheets, NEW(Sheet, report_qualify(report, study, ".", name), grid));
}

void report_add_chart(Report *report, const Study *study, Chart *chart) {
    if (chart_is_empty(chart))
        return;
    chart->name = report_qualify(report, study, ".", chart->name);
    chart->title = report_qualify(report, study, ": ", chart->title);
    vector_push(&report->charts, chart);
}

static void add_ablations(Report *report, const Study *study) {
    Ablations ablations = ablations_find(study);
    Strings taken = {0};
    for (size_t i = 0; i < ablations.count; i++) {
        const Ablation *ablation = ablations.items[i];
        const char *name = report_file_name(string_format("ablation-%s", ablation->base), &taken);
        report_add_sheet(report, study, name, ablation_table(study, ablation));
        if (ablation->parts.count > 1)
            figures_add_ablation(report, study, ablation, name);
    }
}

static void add_study(Report *report, const Study *study) {
    report_add_sheet(report, study, "summary", table_summary(study));
    report_add_sheet(report, study, "speedups", table_speedups(study));
    report_add_sheet(report, study, "ranking", table_ranking(study));
    report_add_sheet(report, study, "published", published_table(study));
    figures_add(report, study);
    add_ablations(report, study);
    report_add_sheet(report, study, "costs", table_costs(study));
    report_add_sheet(report, study, "memory", table_memory(study));
    report_add_sheet(report, study, "code-size", table_code_size(study));
    report_add_sheet(report, study, "failures", table_failures(study));
}

static Palette palette_of(const Studies *studies) {
    Strings names = {0};
    for (size_t i = 0; i < studies->count; i++) {
        const Study *study = studies->items[i];
        Strings variants = results_variants(study->results);
        vector_push(&names, study->baseline);
        for (size_t v = 0; v < variants.count; v++)
            vector_push(&names, variants.items[v]);
    }
    return palette_new(&names);
}

const Report *report_new(const Studies *studies, const char *focus) {
    Report *report = NEW(Report, *studies, history_current(studies), palette_of(studies));
    history_add(report);
    for (size_t i = 0; i < report->current.count; i++)
        add_study(report, report->current.items[i]);
    machines_add(report, focus);
    return report;
}
