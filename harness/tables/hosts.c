#include "harness/tables/hosts.h"

#include <strings.h>

#include "core/base/heap.h"
#include "harness/tables/format.h"
#include "harness/tables/table.h"

#define HOST_PREFIX "host="

static const char *const host_titles[] = {"OCaml", "C", "Java"};

static bool runs_in(const char *variant, const char *title) {
    Strings parts = strings_split(variant, ':');
    const char *host = "c";
    for (size_t i = 1; i < parts.count; i++)
        if (string_starts_with(parts.items[i], HOST_PREFIX))
            host = parts.items[i] + sizeof HOST_PREFIX - 1;
    return strcasecmp(host, title) == 0;
}

const char *variant_without_host(const char *variant) {
    Strings parts = strings_split(variant, ':');
    Strings kept = {0};
    for (size_t i = 0; i < parts.count; i++)
        if (i == 0 || !string_starts_with(parts.items[i], HOST_PREFIX))
            vector_push(&kept, parts.items[i]);
    return strings_join(&kept, ":");
}

bool hosts_are_mixed(const Study *study) {
    for (size_t h = 0; h < LENGTH(host_titles); h++) {
        for (size_t i = 0; i < study->results->cells.count; i++) {
            const Cell *cell = study->results->cells.items[i];
            if (!cell->peer_version && cell->status == STATUS_OK &&
                runs_in(cell->variant, host_titles[h]) != runs_in(study->baseline, host_titles[h]))
                return true;
        }
    }
    return false;
}

// NULL if the host lacks the baseline.
static const Study *study_in(const Study *study, const char *title) {
    const char *baseline = variant_without_host(study->baseline);
    Results *own = results_new();
    *own = *study->results;
    own->cells = (Cells){0};
    own->ablated = own->ablated ? variant_without_host(own->ablated) : NULL;
    bool has_baseline = false;
    for (size_t i = 0; i < study->results->cells.count; i++) {
        Cell *cell = NEW_ARRAY(Cell, 1);
        *cell = *study->results->cells.items[i];
        bool is_own = runs_in(cell->variant, title);
        cell->variant = variant_without_host(cell->variant);
        has_baseline |= is_own && string_equal(cell->variant, baseline);
        if (is_own || cell->peer_version)
            vector_push(&own->cells, cell);
    }
    return has_baseline ? study_new(own, title, baseline) : NULL;
}

Studies hosts_apart(const Study *study) {
    bool all_in_c = true;
    for (size_t v = 0; v < study->variants.count; v++)
        all_in_c &= runs_in(study->variants.items[v], "C");
    Studies studies = {0};
    for (size_t h = 0; h < LENGTH(host_titles) && !all_in_c; h++) {
        const Study *own = study_in(study, host_titles[h]);
        if (own)
            vector_push(&studies, own);
    }
    return studies;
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

Grid *hosts_table(const Study *study) {
    Studies hosts = hosts_apart(study);
    if (hosts.count < 2)
        return NULL;
    Grid *grid =
        grid_of_rows(string_format("Speedup over %s of the same host", hosts.items[0]->baseline));
    grid_key_column(grid, "host");
    Strings variants = {0};
    for (size_t h = 0; h < hosts.count; h++)
        for (size_t v = 0; v < hosts.items[h]->variants.count; v++)
            strings_add_once(&variants, hosts.items[h]->variants.items[v]);
    for (size_t v = 0; v < variants.count; v++)
        grid_column(grid, variants.items[v], ALIGN_RIGHT);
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
