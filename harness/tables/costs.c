// The tables of what each cell took, with no ratio: time, memory, code, or a failure.
#include "harness/tables/entries.h"
#include "harness/tables/format.h"
#include "harness/tables/table.h"
#include "harness/tables/wording.h"

Grid *table_costs(const Study *study) {
    if (study->rows.count == 0)
        return NULL;
    Grid *grid = grid_of_rows(study->metric == METRIC_TIME ? "Median time of the run phase"
                                                           : "Instructions of the run phase");
    table_add_variants(grid, study, &study->variants);
    for (size_t i = 0; i < study->rows.count; i++) {
        const Cell *row = study->rows.items[i];
        grid_begin_row(grid, row->program, row->size);
        for (size_t v = 0; v < study->variants.count; v++)
            table_add_cost(grid, study, row, study->variants.items[v]);
    }
    return grid;
}

static void add_optional(Grid *grid, bool known, const char *text, double order) {
    if (known)
        grid_add_number(grid, text, order);
    else
        grid_add(grid, NO_VALUE)->tone = TONE_FAINT;
}

static void add_memory_row(Grid *grid, const Study *study, const Cell *cell, bool opens_group) {
    grid_row(grid)->opens_group = opens_group;
    grid_add(grid, cell->program);
    grid_add(grid, table_label(grid, study, cell->variant));
    grid_add_number(grid, string_format("%lld", (long long)cell->size), (double)cell->size);
    table_add_cost(grid, study, cell, cell->variant);
    if (cell->status != STATUS_OK)
        return;
    double share = cell_collector_share(cell);
    double collector = (double)cell->collection_ns;
    double allocated = (double)cell_count(cell, "bytes_allocated");
    double peak = (double)cell->peak_bytes;
    add_optional(grid, share >= 0, collector > 0 ? format_duration(collector) : "0", collector);
    add_optional(grid, share >= 0, format_percent(share), share);
    add_optional(grid, share >= 0, format_count(cell->collections), (double)cell->collections);
    add_optional(grid, peak > 0, format_bytes(peak), peak);
    add_optional(grid, allocated >= 0, format_bytes(allocated), allocated);
}

Grid *table_memory(const Study *study) {
    Grid *grid = grid_new("Collector and memory against size");
    grid_key_column(grid, "program");
    grid_key_column(grid, "variant");
    table_add_columns(grid, string_format("size,%s,collector,share,collections,peak,allocated",
                                          metric_name(study->metric)));
    grid_note(grid, "Medians over the samples. The collector's figures are of the run phase, and "
                    "the peak is the resident memory of the whole process.");
    bool recorded = false;
    for (size_t p = 0; p < study->programs.count; p++) {
        Cells rows = study_rows_of(study, study->programs.items[p]);
        for (size_t i = 0; i < study->variants.count * rows.count; i++) {
            const Cell *cell = study_cell(study, rows.items[i % rows.count],
                                          study->variants.items[i / rows.count]);
            if (cell)
                add_memory_row(grid, study, cell, rows.count > 1 ? i % rows.count == 0 : i == 0);
            recorded |= cell && (cell->peak_bytes > 0 || cell_count(cell, "bytes_allocated") >= 0);
        }
    }
    return recorded ? grid : NULL;
}

Strings table_sized_variants(const Study *study) {
    Strings all = results_variants(study->results);
    Strings variants = {0};
    for (size_t v = 0; v < all.count; v++) {
        bool sized = false;
        for (size_t i = 0; i < study->size_rows.count && !sized; i++)
            sized = study_cell(study, study->size_rows.items[i], all.items[v]) != NULL;
        if (sized)
            vector_push(&variants, all.items[v]);
    }
    return variants;
}

Grid *table_code_size(const Study *study) {
    if (study->size_rows.count == 0)
        return NULL;
    Grid *grid = grid_of_rows("Code size against nesting depth");
    Strings variants = table_sized_variants(study);
    table_add_variants(grid, study, &variants);
    grid_note(grid,
              "Each variant counts its own kind of code: combinators, nodes or instructions.");
    for (size_t i = 0; i < study->size_rows.count; i++) {
        const Cell *row = study->size_rows.items[i];
        grid_begin_row(grid, row->program, row->size);
        for (size_t v = 0; v < variants.count; v++) {
            const Cell *cell = study_cell(study, row, variants.items[v]);
            int64_t size = cell && cell->status == STATUS_OK ? cell_count(cell, "code_size") : -1;
            if (size >= 0)
                grid_add_number(grid, format_count(size), (double)size);
            else
                grid_add_absence(grid, cell);
        }
    }
    return grid;
}

Grid *table_failures(const Study *study) {
    enum { REASON_CHARACTERS = 60 };
    Grid *grid = grid_of_rows("Cells that failed");
    grid_key_column(grid, "variant");
    grid_column(grid, "status", ALIGN_LEFT);
    grid_column(grid, "reason", ALIGN_LEFT);
    for (size_t i = 0; i < study->results->cells.count; i++) {
        const Cell *cell = study->results->cells.items[i];
        if (status_exit_code(cell->status) == 0)
            continue;
        grid_begin_row(grid, cell->program, cell->size);
        grid_add(grid, variant_shown(cell->variant));
        grid_add_absence(grid, cell);
        grid_add(grid, format_shortened(cell->message ? cell->message : "", REASON_CHARACTERS));
    }
    return grid->rows.count > 0 ? grid : NULL;
}
