// The tables of speedups: by program and size, at one size, and within each host.
#include "harness/tables/entries.h"
#include "harness/tables/format.h"
#include "harness/tables/hosts.h"
#include "harness/tables/table.h"
#include "harness/tables/wording.h"

// The narrow mean's label says what it takes in.
static const char *narrow_mean_label(const Study *study) {
    Strings added = {0};
    for (size_t v = 0; v < study->narrow.places.count; v++)
        if (!ranking_mean(&study->broad, study->narrow.places.items[v]->variant).known)
            vector_push(&added, study->narrow.places.items[v]->variant);
    return added.count == 1 ? string_format("geometric mean with %s", variant_shown(added.items[0]))
                            : string_format("geometric mean with %zu more variants", added.count);
}

static void add_means(Grid *grid, const Study *study, const Ranking *ranking) {
    if (ranking->places.count < 2)
        return;
    GridRow *row = grid_row(grid);
    row->opens_group = ranking == &study->broad;
    row->is_total = true;
    grid_add(grid, ranking == &study->broad ? "geometric mean" : narrow_mean_label(study));
    grid_add(grid, format_plural(ranking->rows.count, "cell"));
    grid_add(grid, "");
    for (size_t v = 1; v < study->variants.count; v++)
        grid_add_ratio(grid, ranking_mean(ranking, study->variants.items[v]));
    grid_note(grid, "A mean covers the cells that every variant in its row finished.");
    if (ranking == &study->narrow)
        grid_note(grid, "The first mean leaves out the variants that lack a whole program. The "
                        "second takes them in, and so covers fewer cells.");
}

static Grid *speedups_of(const Study *study, const Cells *rows, const char *scope) {
    if (rows->count == 0)
        return NULL;
    Grid *grid =
        grid_of_rows(string_format("Speedup over %s in %s%s", variant_shown(study->baseline),
                                   metric_name(study->metric), scope));
    table_add_variants(grid, study, &study->variants);
    if (study->variants.count > 1)
        grid_note(grid, string_format("A speedup is the %s of %s over that of the variant: above 1 "
                                      "is better.",
                                      study->metric == METRIC_TIME ? "time" : "instruction count",
                                      variant_shown(study->baseline)));
    for (size_t i = 0; i < rows->count; i++) {
        const Cell *row = rows->items[i];
        grid_begin_row(grid, row->program, row->size);
        table_add_cost(grid, study, row, study->baseline);
        for (size_t v = 1; v < study->variants.count; v++)
            table_add_speedup(grid, study, row, study->variants.items[v]);
    }
    if (study->rows.count > 1) {
        add_means(grid, study, &study->broad);
        add_means(grid, study, &study->narrow);
    }
    for (size_t i = 0; i < rows->count; i++)
        if (rows->items[i]->machine)
            grid_note(grid, "The rows come from several machines; each ratio is formed on one.");
    if (hosts_are_mixed(study))
        grid_note(grid, "A variant in another host than the baseline's is compared together with "
                        "its host: that ratio does not judge its rules.");
    if (!study->results->complete)
        grid_note(grid, "The run is not complete.");
    return grid;
}

Grid *table_speedups(const Study *study) {
    return speedups_of(study, &study->rows, "");
}

const Cell *table_summary_row(const Study *study, const char *program) {
    Cells rows = study_rows_of(study, program);
    const Cell *best = rows.items[0];
    size_t most = 1;
    for (size_t i = 0; i < rows.count; i++) {
        size_t finished = 0;
        for (size_t v = 0; v < study->variants.count; v++)
            finished += study_speedup(study, rows.items[i], study->variants.items[v]).known;
        if (finished >= most) {
            most = finished;
            best = rows.items[i];
        }
    }
    return best;
}

Grid *table_summary(const Study *study) {
    if (study->rows.count == study->programs.count || study->variants.count < 2)
        return NULL;
    Cells rows = {0};
    for (size_t p = 0; p < study->programs.count; p++)
        vector_push(&rows, table_summary_row(study, study->programs.items[p]));
    Grid *grid = speedups_of(study, &rows, ", at one size");
    grid_note(grid, "Each program stands at the largest size that the most variants finished; the "
                    "means take in the other sizes too.");
    return grid;
}

static void add_host_row(Grid *grid, const Study *host, const Cell *row, const Strings *variants) {
    grid_add(grid, host->name);
    table_add_cost(grid, host, row, host->baseline);
    for (size_t v = 1; v < variants->count; v++) {
        if (study_cell(host, row, variants->items[v]))
            table_add_speedup(grid, host, row, variants->items[v]);
        else
            grid_add(grid, NO_VALUE)->tone = TONE_FAINT;
    }
}

static void add_host_mean(Grid *grid, const Study *host, const Strings *variants) {
    grid_add(grid, "geometric mean");
    grid_add(grid, format_plural(host->broad.rows.count, "cell"));
    grid_add(grid, host->name);
    grid_add(grid, "");
    for (size_t v = 1; v < variants->count; v++)
        grid_add_ratio(grid, ranking_mean(&host->broad, variants->items[v]));
}

Grid *table_hosts(const Study *study) {
    Studies hosts = hosts_apart(study);
    if (hosts.count < 2)
        return NULL;
    Grid *grid = grid_of_rows(
        string_format("Speedup over %s of the same host", variant_shown(hosts.items[0]->baseline)));
    grid_key_column(grid, "host");
    Strings variants = {0};
    for (size_t h = 0; h < hosts.count; h++)
        for (size_t v = 0; v < hosts.items[h]->variants.count; v++)
            strings_add_once(&variants, hosts.items[h]->variants.items[v]);
    for (size_t v = 0; v < variants.count; v++) {
        const char *plain = variant_shown(variants.items[v]);
        const char *label = plain;
        for (size_t h = 0; h < hosts.count && string_equal(label, plain); h++)
            label = table_label(grid, hosts.items[h], variants.items[v]);
        grid_column(grid, label, ALIGN_RIGHT);
    }
    for (size_t i = 0; i < study->rows.count * hosts.count; i++) {
        const Cell *row = study->rows.items[i / hosts.count];
        grid_begin_row(grid, row->program, row->size);
        grid->rows.items[i]->opens_group = i % hosts.count == 0;
        add_host_row(grid, hosts.items[i % hosts.count], row, &variants);
    }
    for (size_t h = 0; h < hosts.count && study->rows.count > 1; h++) {
        GridRow *row = grid_row(grid);
        row->opens_group = h == 0;
        row->is_total = true;
        add_host_mean(grid, hosts.items[h], &variants);
    }
    grid_note(grid, "Each ratio is formed within one host. A mean covers the cells that every "
                    "variant in its row finished.");
    return grid;
}
