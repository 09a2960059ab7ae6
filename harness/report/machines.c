#include "harness/report/machines.h"

#include <inttypes.h>

#include "core/base/heap.h"
#include "harness/report/figures.h"
#include "harness/results/machines.h"
#include "harness/tables/format.h"
#include "harness/tables/hosts.h"
#include "harness/tables/published.h"
#include "harness/tables/wording.h"

// The variant of the paper's Figure 5.
#define DEFAULT_FOCUS "c2"

typedef struct {
    const Machine *machine;
    const char *host;
    const char *label;
    const Study *study; // of its cells, from all files
    Results *results;
    const Study *first; // the first file that it stands in
} Site;

typedef VECTOR(Site *) Sites;

static Site *site_for(Sites *sites, const Machine *machine, const char *host, const Study *study) {
    const char *cpu = *machine->cpu ? format_shortened(machine->cpu, 44) : study->name;
    size_t namesakes = 0;
    for (size_t i = 0; i < sites->count; i++) {
        Site *site = sites->items[i];
        if (!string_equal(site->host, host))
            continue;
        if (machines_equal(site->machine, machine))
            return site;
        namesakes += string_equal(site->machine->cpu, machine->cpu);
    }
    const char *label = machine_is_published(machine) ? string_format("%s (published)", cpu)
                        : namesakes > 0 ? string_format("%s (%zu)", cpu, namesakes + 1)
                                        : cpu;
    Site *site = NEW(Site, machine, host, label, .results = results_new(), .first = study);
    site->results->machine = *machine;
    vector_push(sites, site);
    return site;
}

// A row goes to its machine and host whole, and only if no earlier file gave it, so that the two
// cells of every ratio come from one file.
static void gather_rows(Sites *sites, const Study *file, const Study *study, const char *baseline) {
    const char *host = study == file ? "C" : study->name;
    for (size_t i = 0; i < study->rows.count && study->metric == METRIC_TIME; i++) {
        const Cell *base = study_cell(study, study->rows.items[i], baseline);
        if (!cell_estimate(base, METRIC_TIME).known)
            continue;
        Results *results = site_for(sites, machine_of(study->results, base), host, file)->results;
        if (results_find(results, base->program, base->size, baseline))
            continue;
        for (size_t v = 0; v < study->variants.count; v++) {
            const Cell *cell = study_cell(study, base, study->variants.items[v]);
            if (cell)
                vector_push(&results->cells, cell);
        }
    }
}

static Sites sites_of(const Report *report, const char *baseline) {
    Sites sites = {0};
    bool names_hosts = false;
    for (size_t i = 0; i < report->current.count; i++) {
        const Study *file = report->current.items[i];
        Studies hosts = hosts_apart(file);
        if (hosts.count == 0)
            gather_rows(&sites, file, file, baseline);
        for (size_t h = 0; h < hosts.count; h++)
            gather_rows(&sites, file, hosts.items[h], baseline);
        names_hosts |= hosts.count > 0;
    }
    const Study *published = study_new(published_results(), "published", baseline);
    gather_rows(&sites, published, published, baseline);
    for (size_t i = 0; i < sites.count; i++) {
        Site *site = sites.items[i];
        if (names_hosts && !machine_is_published(site->machine))
            site->label = string_format("%s on %s", site->host, site->label);
        site->study = study_new(site->results, site->label, baseline);
    }
    return sites;
}

static bool has_speedup(const Site *site, const char *program, const char *variant) {
    Cells rows = study_rows_of(site->study, program);
    return study_mean(site->study, &rows, variant, site->study->baseline).known;
}

// Shards of one file are not a comparison, so the machines must come from different files.
static bool is_shared(const Sites *sites, const char *program, const char *variant) {
    const Site *found = NULL;
    for (size_t i = 0; i < sites->count; i++) {
        const Site *site = sites->items[i];
        if (!has_speedup(site, program, variant))
            continue;
        if (found && found->first != site->first)
            return true;
        found = site;
    }
    return false;
}

typedef struct {
    Sites sites;
    const char *baseline;
    Strings programs; // those, and the variants, that two machines have a speedup for
    Strings variants;
} MachineSurvey;

static MachineSurvey survey_of(const Report *report, const char *baseline) {
    MachineSurvey survey = {sites_of(report, baseline), baseline};
    for (size_t i = 0; i + 1 < survey.sites.count; i++) {
        const Study *study = survey.sites.items[i]->study;
        for (size_t p = 0; p < study->programs.count; p++) {
            for (size_t v = 1; v < study->variants.count; v++) {
                if (is_shared(&survey.sites, study->programs.items[p], study->variants.items[v])) {
                    strings_add_once(&survey.programs, study->programs.items[p]);
                    strings_add_once(&survey.variants, study->variants.items[v]);
                }
            }
        }
    }
    return survey;
}

static Grid *survey_table(const MachineSurvey *survey) {
    Grid *grid =
        grid_of_rows(string_format("Speedup over %s by machine", variant_shown(survey->baseline)));
    grid_key_column(grid, "machine");
    for (size_t v = 0; v < survey->variants.count; v++)
        grid_column(grid, variant_shown(survey->variants.items[v]), ALIGN_RIGHT);
    grid_note(grid, "Each speedup is formed on one machine.");
    for (size_t i = 0; i < survey->programs.count * survey->sites.count; i++) {
        const Site *site = survey->sites.items[i % survey->sites.count];
        Cells rows = study_rows_of(site->study, survey->programs.items[i / survey->sites.count]);
        for (size_t r = 0; r < rows.count; r++) {
            const Cell *row = rows.items[r];
            grid_begin_row(grid, row->program, row->size);
            grid_add(grid, site->label);
            for (size_t v = 0; v < survey->variants.count; v++)
                published_add_speedup(grid, site->study, row, survey->variants.items[v]);
        }
    }
    return grid;
}

static const char *survey_caption(const MachineSurvey *survey) {
    Text caption = {0};
    text_add(&caption, "Each speedup is formed on one machine.");
    Strings commits = {0};
    for (size_t i = 0; i < survey->sites.count; i++) {
        const Site *site = survey->sites.items[i];
        if (machine_is_published(site->machine))
            text_add(&caption, " The published figures are those of Cohen, Giavitto and Michel, "
                               "whose interpreters were written in OCaml: more differs than the "
                               "machine.");
        else
            strings_add_once(&commits, site->first->results->build.commit);
    }
    text_add(&caption, commits.count > 1 ? " The machines ran different commits." : "");
    return text_string(&caption);
}

static Chart *survey_chart(const Report *report, const MachineSurvey *survey, const char *focus) {
    Chart *chart =
        NEW(Chart, "machines", CHART_CURVES, string_format("%s by machine", variant_shown(focus)),
            survey_caption(survey), "size",
            string_format("speedup of %s over %s", variant_shown(focus),
                          variant_shown(survey->baseline)),
            .ratio = true, .one_scale = true);
    for (size_t i = 0; i < survey->sites.count; i++) {
        const Site *site = survey->sites.items[i];
        const ChartSeries *series = chart_series(
            chart, site->label, palette_machine_style(&report->palette, focus, i), false);
        for (size_t r = 0; r < site->study->rows.count; r++) {
            const Cell *cell = study_cell(site->study, site->study->rows.items[r], focus);
            if (!cell || !is_shared(&survey->sites, cell->program, focus))
                continue;
            Point point =
                figures_point(study_speedup(site->study, cell, focus), 1, format_absence(cell));
            point.x = (double)cell->size;
            chart_add(chart, cell->program, series, point);
        }
    }
    return chart;
}

void machines_add(Report *report, const char *focus) {
    MachineSurvey survey = {0};
    for (size_t i = 0; i < report->current.count && survey.variants.count == 0; i++)
        survey = survey_of(report, variant_without_host(report->current.items[i]->baseline));
    if (focus && strings_find(&survey.variants, focus) < 0)
        fail(STATUS_INPUT, "--focus: no two machines have a speedup in time for `%s`", focus);
    if (survey.variants.count == 0)
        return;
    if (!focus)
        focus = strings_find(&survey.variants, DEFAULT_FOCUS) >= 0 ? DEFAULT_FOCUS
                                                                   : survey.variants.items[0];
    report_add_sheet(report, NULL, "machines", survey_table(&survey));
    report_add_chart(report, NULL, survey_chart(report, &survey, focus));
}
