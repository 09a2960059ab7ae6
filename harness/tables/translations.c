#include "harness/tables/translations.h"

#include <math.h>

#include "core/base/heap.h"
#include "harness/tables/format.h"
#include "harness/tables/wording.h"

// Negative if the cell has none.
static int64_t count_in(const Study *study, const Cell *row, const char *variant,
                        const char *name) {
    const Cell *cell = study_cell(study, row, variant);
    return cell && cell->status == STATUS_OK ? cell_count(cell, name) : -1;
}

static Strings translations_of(const Study *study) {
    Strings variants = {0};
    for (size_t v = 0; v < study->variants.count; v++)
        for (size_t i = 0; i < study->rows.count; i++)
            if (count_in(study, study->rows.items[i], study->variants.items[v], "reductions") >= 0)
                strings_add_once(&variants, study->variants.items[v]);
    return variants;
}

// The code of a program is the same at every size, so the first of its rows stands for all.
static Cells first_of_each_program(const Cells *rows) {
    Cells firsts = {0};
    for (size_t i = 0; i < rows->count; i++)
        if (i == 0 || !string_equal(rows->items[i]->program, rows->items[i - 1]->program))
            vector_push(&firsts, rows->items[i]);
    return firsts;
}

static Grid *table_of_counts(const Study *study, const Cells *rows, const char *title,
                             const char *name) {
    Strings variants = translations_of(study);
    if (variants.count < 2)
        return NULL;
    Grid *grid = grid_of_rows(title);
    for (size_t v = 0; v < variants.count; v++)
        grid_column(grid, study_label(study, variants.items[v]), ALIGN_RIGHT);
    for (size_t i = 0; i < rows->count; i++) {
        const Cell *row = rows->items[i];
        grid_begin_row(grid, row->program, row->size);
        for (size_t v = 0; v < variants.count; v++) {
            int64_t count = count_in(study, row, variants.items[v], name);
            const Cell *cell = study_cell(study, row, variants.items[v]);
            if (count >= 0)
                grid_add_number(grid, format_count(count), (double)count);
            else if (cell && cell->status == STATUS_OK)
                grid_add(grid, NO_VALUE)->tone = TONE_FAINT;
            else
                grid_add_absence(grid, cell);
        }
    }
    return grid;
}

Grid *translations_sizes(const Study *study) {
    Cells rows = first_of_each_program(&study->rows);
    return table_of_counts(study, &rows, "Code size of each translation", "code_size");
}

Grid *translations_reductions(const Study *study) {
    return table_of_counts(study, &study->rows, "Reductions of each translation", "reductions");
}

static Cells rows_in_common(const Study *study, const Strings *variants) {
    Cells rows = {0};
    for (size_t i = 0; i < study->rows.count; i++) {
        const Cell *row = study->rows.items[i];
        bool all = true;
        for (size_t v = 0; v < variants->count; v++)
            all &= count_in(study, row, variants->items[v], "reductions") > 0 &&
                   count_in(study, row, variants->items[v], "code_size") > 0;
        if (all)
            vector_push(&rows, row);
    }
    return rows;
}

// The geometric mean of a count for each variant, over the least of those means.
static const double *relative_means(const Study *study, const Strings *variants, const Cells *rows,
                                    const char *name) {
    double *means = NEW_ARRAY(double, variants->count);
    double least = INFINITY;
    for (size_t v = 0; v < variants->count; v++) {
        for (size_t i = 0; i < rows->count; i++)
            means[v] += log((double)count_in(study, rows->items[i], variants->items[v], name));
        least = fmin(least, means[v]);
    }
    for (size_t v = 0; v < variants->count; v++)
        means[v] = exp((means[v] - least) / (double)rows->count);
    return means;
}

Grid *translations_summary(const Study *study) {
    Strings variants = translations_of(study);
    Cells rows = rows_in_common(study, &variants);
    if (variants.count < 2 || rows.count == 0)
        return NULL;
    Cells programs = first_of_each_program(&rows);
    const double *sizes = relative_means(study, &variants, &programs, "code_size");
    const double *reductions = relative_means(study, &variants, &rows, "reductions");
    Grid *grid = grid_new("Translations for the graph reducer");
    grid_key_column(grid, "variant");
    grid_column(grid, "code size", ALIGN_RIGHT);
    grid_column(grid, "reductions", ALIGN_RIGHT);
    grid_column(grid, string_format("speedup over %s", variant_shown(study->baseline)),
                ALIGN_RIGHT);
    for (size_t v = 0; v < variants.count; v++) {
        grid_row(grid);
        grid_add(grid, study_label(study, variants.items[v]));
        grid_add_number(grid, format_ratio(sizes[v]), sizes[v]);
        grid_add_number(grid, format_ratio(reductions[v]), reductions[v]);
        if (string_equal(variants.items[v], study->baseline))
            grid_add_number(grid, format_ratio(1), 1)->detail = "baseline";
        else
            grid_add_ratio(grid, study_mean(study, &rows, variants.items[v], study->baseline));
    }
    grid_note(grid, string_format("Geometric means over the %s that all of these finished. Code "
                                  "size and reductions are multiples of the least.",
                                  format_plural(rows.count, "cell")));
    return grid;
}

void translations_print(const Results *results, FILE *stream) {
    const Study *study = study_new(results, "", results->baseline);
    const Grid *grids[] = {translations_sizes(study), translations_reductions(study),
                           translations_summary(study)};
    for (size_t i = 0; i < LENGTH(grids); i++)
        if (grids[i]) {
            fputs("\n", stream);
            grid_print(grids[i], stream);
        }
}
