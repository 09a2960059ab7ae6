#include "harness/tables/published.h"

#include <math.h>

#include "core/system/paths.h"
#include "harness/tables/entries.h"
#include "harness/tables/format.h"
#include "harness/tables/hosts.h"
#include "harness/tables/wording.h"

const Results *published_results(void) {
    static const Results *published;
    if (!published)
        published = results_read(path_shipped("results/published.json"));
    return published;
}

bool machine_is_published(const Machine *machine) {
    return string_equal(machine->id, published_results()->machine.id);
}

void published_add_speedup(Grid *grid, const Study *study, const Cell *row, const char *variant) {
    Estimate speedup = study_speedup(study, row, variant);
    if (!study_cell(study, row, variant)) {
        grid_add(grid, NO_VALUE)->tone = TONE_FAINT;
    } else if (speedup.known && machine_is_published(&study->results->machine)) {
        grid_add_number(grid, format_ratio(speedup.value), speedup.value);
        grid_note(grid, "The published speedups are ratios of single times, whose noise is unknown "
                        "(Cohen, Giavitto and Michel, 2010, Table 1: OCaml and Python 2.6.4).");
    } else {
        table_add_speedup(grid, study, row, variant);
    }
}

static const Cell *nearest_row(const Study *study, const Cell *wanted) {
    Cells rows = study_rows_of(study, wanted->program);
    const Cell *nearest = NULL;
    for (size_t i = 0; i < rows.count; i++) {
        const Cell *row = rows.items[i];
        if (study_cost(study, row, study->baseline).known &&
            (!nearest || fabs((double)row->size - (double)wanted->size) <
                             fabs((double)nearest->size - (double)wanted->size)))
            nearest = row;
    }
    return nearest;
}

static void add_source_row(Grid *grid, const Study *study, const Cell *row, const Strings *shared) {
    grid_begin_row(grid, row->program, row->size);
    GridRow *added = grid->rows.items[grid->rows.count - 1];
    added->opens_group = machine_is_published(&study->results->machine);
    grid_add(grid, study->name);
    table_add_cost(grid, study, row, study->baseline);
    for (size_t v = 0; v < shared->count; v++)
        published_add_speedup(grid, study, row, shared->items[v]);
}

Grid *published_table(const Study *study) {
    const Results *published = published_results();
    if (study->metric != METRIC_TIME || machine_is_published(&study->results->machine))
        return NULL;
    const Study *theirs = study_new(published, "published", published->baseline);
    const Study *ours = study_new(study->results, "measured", published->baseline);
    Grid *grid = grid_of_rows(string_format("Table 1, published and measured: speedup over %s",
                                            variant_shown(published->baseline)));
    grid_key_column(grid, "source");
    grid_column(grid, variant_shown(published->baseline), ALIGN_RIGHT);
    Strings shared = {0};
    for (size_t v = 1; v < theirs->variants.count; v++) {
        if (strings_find(&ours->variants, theirs->variants.items[v]) >= 0) {
            vector_push(&shared, theirs->variants.items[v]);
            grid_column(grid, variant_shown(theirs->variants.items[v]), ALIGN_RIGHT);
        }
    }
    grid_note(grid, string_format("Each published row, from a %s, stands above the measured row of "
                                  "the nearest size.",
                                  published->machine.cpu));
    for (size_t i = 0; i < theirs->rows.count && shared.count > 0; i++) {
        const Cell *row = nearest_row(ours, theirs->rows.items[i]);
        if (row) {
            add_source_row(grid, theirs, theirs->rows.items[i], &shared);
            add_source_row(grid, ours, row, &shared);
        }
    }
    return grid->rows.count > 0 ? grid : NULL;
}

static Studies timed_in_ocaml(const Studies *studies, const char *baseline) {
    Studies found = {0};
    for (size_t i = 0; i < studies->count; i++) {
        Studies hosts = hosts_apart(studies->items[i]);
        for (size_t h = 0; h < hosts.count; h++)
            if (hosts.items[h]->metric == METRIC_TIME &&
                string_equal(hosts.items[h]->name, "OCaml"))
                vector_push(&found, study_new(hosts.items[h]->results, "OCaml here", baseline));
    }
    return found;
}

Grid *published_table_in_ocaml(const Studies *studies) {
    const Results *published = published_results();
    const Study *theirs = study_new(published, "published", published->baseline);
    Studies ours = timed_in_ocaml(studies, published->baseline);
    Grid *grid = grid_of_rows(string_format("Table 1 in its own host and sizes: speedup over %s",
                                            variant_shown(published->baseline)));
    grid_key_column(grid, "source");
    grid_column(grid, variant_shown(published->baseline), ALIGN_RIGHT);
    Strings shared = {0};
    for (size_t v = 1; v < theirs->variants.count; v++)
        for (size_t s = 0; s < ours.count; s++)
            if (strings_find(&ours.items[s]->variants, theirs->variants.items[v]) >= 0)
                strings_add_once(&shared, theirs->variants.items[v]);
    for (size_t v = 0; v < shared.count; v++)
        grid_column(grid, shared.items[v], ALIGN_RIGHT);
    for (size_t i = 0; i < theirs->rows.count && shared.count > 0; i++) {
        const Cell *row = theirs->rows.items[i];
        size_t s = 0;
        while (s < ours.count && !study_cell(ours.items[s], row, published->baseline))
            s++;
        if (s < ours.count) {
            add_source_row(grid, theirs, row, &shared);
            add_source_row(grid, ours.items[s], row, &shared);
        }
    }
    return grid->rows.count > 0 ? grid : NULL;
}
