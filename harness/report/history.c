#include "harness/report/history.h"

#include <inttypes.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "harness/history/timeline.h"
#include "harness/report/figures.h"
#include "harness/results/machines.h"
#include "harness/results/obstacle.h"
#include "harness/tables/entries.h"
#include "harness/tables/format.h"
#include "harness/tables/table.h"
#include "harness/tables/wording.h"

static bool same_text(const char *left, const char *right) {
    return string_equal(left ? left : "", right ? right : "");
}

static bool share_a_cell(const Results *left, const Results *right) {
    for (size_t i = 0; i < left->cells.count; i++) {
        const Cell *cell = left->cells.items[i];
        if (results_find(right, cell->program, cell->size, cell->variant))
            return true;
    }
    return false;
}

static bool related(const Results *left, const Results *right) {
    return left->metric == right->metric && same_text(left->suite, right->suite) &&
           same_text(left->ablated, right->ablated) &&
           (left->metric != METRIC_TIME || machines_equal(&left->machine, &right->machine)) &&
           share_a_cell(left, right);
}

// From the oldest commit to the newest, by what the files alone say.
static Studies in_order(const Studies *studies) {
    Runs runs = {0};
    Map by_run = {0};
    for (size_t i = 0; i < studies->count; i++) {
        vector_push(&runs, NEW(Run, studies->items[i]->name, studies->items[i]->results));
        map_put(&by_run, runs.items[i], (intptr_t)studies->items[i]);
    }
    Stops stops = timeline_of(&runs, &(Strings){0}, NULL).stops;
    Studies ordered = {0};
    for (size_t i = 0; i < stops.count; i++)
        for (size_t r = 0; r < stops.items[i]->runs.count; r++)
            vector_push(&ordered, (const Study *)map_get(&by_run, stops.items[i]->runs.items[r]));
    return ordered;
}

// Each line holds related studies, from the oldest to the newest.
typedef VECTOR(Studies *) Lines;

static Lines lines_of(const Studies *studies) {
    Lines lines = {0};
    Studies ordered = in_order(studies);
    for (size_t i = 0; i < ordered.count; i++) {
        const Study *study = ordered.items[i];
        Studies *line = NULL;
        for (size_t l = 0; l < lines.count && !line; l++) {
            const Study *first = lines.items[l]->items[0];
            line = related(first->results, study->results) ? lines.items[l] : NULL;
        }
        if (!line) {
            line = NEW(Studies, 0);
            vector_push(&lines, line);
        }
        vector_push(line, study);
    }
    return lines;
}

static bool is_superseded(const Studies *line, const Study *study) {
    const Study *newest = line->items[line->count - 1];
    for (size_t i = 0; i < line->count; i++)
        if (line->items[i] == study)
            return !string_equal(results_commit(study->results), results_commit(newest->results));
    return false;
}

Studies history_current(const Studies *studies) {
    Lines lines = lines_of(studies);
    Studies current = {0};
    for (size_t i = 0; i < studies->count; i++) {
        bool superseded = false;
        for (size_t l = 0; l < lines.count; l++)
            superseded |= is_superseded(lines.items[l], studies->items[i]);
        if (!superseded)
            vector_push(&current, studies->items[i]);
    }
    return current;
}

typedef struct {
    const Studies *studies;
    Strings commits;  // their labels
    const Study *all; // one cell for each key that any of them has
} History;

static History history_of(const Studies *studies) {
    History history = {studies};
    const Study *newest = studies->items[studies->count - 1];
    Results *all = results_new();
    all->metric = newest->metric;
    for (size_t i = 0; i < studies->count; i++) {
        vector_push(&history.commits, commit_label(results_commit(studies->items[i]->results)));
        const Results *results = studies->items[studies->count - 1 - i]->results;
        for (size_t c = 0; c < results->cells.count; c++) {
            const Cell *cell = results->cells.items[c];
            if (!results_find(all, cell->program, cell->size, cell->variant))
                vector_push(&all->cells, cell);
        }
    }
    history.all = study_new(all, newest->name, newest->baseline);
    return history;
}

// Whether the cell of `key` in the study at `index` measures the same thing, in the same way, as
// that in the study before.
static bool continues(const History *history, size_t index, const Cell *key) {
    if (index == 0)
        return false;
    const Study *earlier = history->studies->items[index - 1];
    const Study *later = history->studies->items[index];
    const Cell *before = study_cell(earlier, key, key->variant);
    const Cell *after = study_cell(later, key, key->variant);
    if (!cell_estimate(before, later->metric).known || !cell_estimate(after, later->metric).known)
        return false;
    return !obstacle_between((Measurement){earlier->results, before},
                             (Measurement){later->results, after}, later->metric)
                .kind;
}

static bool inside_noise(const Cell *before, const Cell *after, Metric metric) {
    if (metric == METRIC_INSTRUCTIONS)
        return cell_ratio(after, before, metric).inside_noise;
    Estimate first = cell_estimate(before, metric);
    Estimate second = cell_estimate(after, metric);
    return !first.bounded || !second.bounded ||
           (first.low <= second.high && second.low <= first.high);
}

static void add_history_cell(Grid *grid, const History *history, size_t index, const Cell *key) {
    const Study *study = history->studies->items[index];
    GridCell *cell = table_add_cost(grid, study, key, key->variant);
    const Study *earlier = index > 0 ? history->studies->items[index - 1] : NULL;
    if (!earlier || !study_cost(earlier, key, key->variant).known ||
        !study_cost(study, key, key->variant).known)
        return;
    if (!continues(history, index, key)) {
        cell->text = string_format("†%s", cell->text);
        grid_note(grid,
                  "† marks a change of program, peer, compiler, library or machine: the figure "
                  "cannot be compared with that on its left.");
    } else if (inside_noise(study_cell(earlier, key, key->variant),
                            study_cell(study, key, key->variant), study->metric)) {
        cell->text = string_format(NOISE_MARK "%s", cell->text);
        cell->tone = TONE_FAINT;
        grid_note(grid, NOISE_MARK " marks a figure within the noise of that on its left.");
    }
}

static Grid *history_table(const History *history, const char *title) {
    const Study *all = history->all;
    Grid *grid = grid_of_rows(title);
    grid_key_column(grid, "variant");
    for (size_t i = 0; i < history->commits.count; i++)
        grid_column(grid, history->commits.items[i], ALIGN_RIGHT);
    grid_note(grid,
              "The commits were measured in separate runs; `varelim history` finds the changes.");
    for (size_t i = 0; i < all->rows.count * all->variants.count; i++) {
        const Cell *key = study_cell(all, all->rows.items[i / all->variants.count],
                                     all->variants.items[i % all->variants.count]);
        if (!key)
            continue;
        grid_begin_row(grid, key->program, key->size);
        grid_add(grid, variant_shown(key->variant));
        for (size_t index = 0; index < history->studies->count; index++)
            add_history_cell(grid, history, index, key);
    }
    return grid;
}

static void add_history_curve(Chart *chart, const History *history, const Cell *key,
                              const ChartSeries *series) {
    const char *panel = string_format("%s %" PRId64, key->program, key->size);
    for (size_t index = 0; index < history->studies->count; index++) {
        const Study *study = history->studies->items[index];
        const Cell *cell = study_cell(study, key, key->variant);
        Point point = figures_point(cell_estimate(cell, study->metric), COST_SCALE,
                                    cell ? format_absence(cell) : NULL);
        point.x = (double)index;
        point.breaks = !continues(history, index, key);
        chart_add(chart, panel, series, point);
    }
}

static void add_history(Report *report, const History *history, const char *name) {
    const Study *all = history->all;
    const Results *first = history->studies->items[0]->results;
    const char *title =
        string_format("History of %s in %s", first->suite ? first->suite : "the cells",
                      all->metric == METRIC_TIME && *first->machine.cpu
                          ? string_format("time on %s", first->machine.cpu)
                          : metric_name(all->metric));
    report_add_sheet(report, NULL, name, history_table(history, title));
    const Chart model = {
        name,
        CHART_HISTORY,
        title,
        "Each cell from the oldest commit to the newest; + is a tree with changes. "
        "A line breaks where the program, peer, compiler, library or machine changed.",
        "commit",
        figures_cost_name(all->metric),
        .x_labels = history->commits};
    Charts charts = figures_share_out(report, &model, &all->variants);
    for (size_t c = 0; c < charts.count; c++) {
        Chart *chart = charts.items[c];
        for (size_t i = 0; i < all->rows.count * all->variants.count; i++) {
            size_t v = i % all->variants.count;
            const Cell *key =
                study_cell(all, all->rows.items[i / all->variants.count], all->variants.items[v]);
            if (key)
                add_history_curve(chart, history, key, chart->series.items[v]);
        }
        report_add_chart(report, NULL, chart);
    }
}

void history_add(Report *report) {
    Lines lines = lines_of(&report->files);
    size_t count = 0;
    for (size_t l = 0; l < lines.count; l++) {
        const Studies *line = lines.items[l];
        bool several_commits = false;
        for (size_t i = 0; i < line->count; i++)
            several_commits |= is_superseded(line, line->items[i]);
        if (!several_commits)
            continue;
        History history = history_of(line);
        add_history(report, &history, ++count > 1 ? string_format("history%zu", count) : "history");
    }
}
