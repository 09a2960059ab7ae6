#include "harness/report/contents.h"

#include "core/base/heap.h"
#include "harness/report/figures.h"
#include "harness/report/history.h"
#include "harness/report/machines.h"
#include "harness/tables/ablation.h"
#include "harness/tables/published.h"
#include "harness/tables/table.h"
#include "harness/tables/translations.h"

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
    report_add_sheet(report, study, "hosts", table_hosts(study));
    report_add_sheet(report, study, "summary", table_summary(study));
    report_add_sheet(report, study, "speedups", table_speedups(study));
    report_add_sheet(report, study, "ranking", table_ranking(study));
    report_add_sheet(report, study, "translations", translations_summary(study));
    report_add_sheet(report, study, "published", published_table(study));
    figures_add(report, study);
    add_ablations(report, study);
    report_add_sheet(report, study, "costs", table_costs(study));
    report_add_sheet(report, study, "memory", table_memory(study));
    report_add_sheet(report, study, "code-size", table_code_size(study));
    report_add_sheet(report, study, "translation-sizes", translations_sizes(study));
    report_add_sheet(report, study, "reductions", translations_reductions(study));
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
    report_add_sheet(report, NULL, "table-1", published_table_in_ocaml(&report->current));
    machines_add(report, focus);
    return report;
}
