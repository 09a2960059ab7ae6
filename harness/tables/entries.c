#include "harness/tables/entries.h"

#include "harness/tables/format.h"
#include "harness/tables/wording.h"

const char *table_label(Grid *grid, const Study *study, const char *variant) {
    const char *label = study_label(study, variant);
    if (!string_equal(label, variant_shown(variant)))
        grid_note(grid,
                  "A refuted rule set changes what some programs do: `varelim prove` shows one.");
    return label;
}

void table_add_variants(Grid *grid, const Study *study, const Strings *variants) {
    for (size_t v = 0; v < variants->count; v++)
        grid_column(grid, table_label(grid, study, variants->items[v]), ALIGN_RIGHT);
}

void table_add_columns(Grid *grid, const char *headings) {
    Strings list = strings_split(headings, ',');
    for (size_t i = 0; i < list.count; i++)
        grid_column(grid, list.items[i], ALIGN_RIGHT);
}

GridCell *table_add_cost(Grid *grid, const Study *study, const Cell *row, const char *variant) {
    Estimate cost = study_cost(study, row, variant);
    if (cost.known)
        return grid_add_number(grid, format_cost(cost.value, study->metric), cost.value);
    return grid_add_absence(grid, study_cell(study, row, variant));
}

void table_add_speedup(Grid *grid, const Study *study, const Cell *row, const char *variant) {
    Estimate speedup = study_speedup(study, row, variant);
    Estimate cost = study_cost(study, row, variant);
    if (speedup.known) {
        grid_add_ratio(grid, speedup);
    } else if (cost.known) {
        grid_add(grid, string_format("(%s)", format_cost(cost.value, study->metric)));
        grid_note(grid, "Where the baseline has no result, parentheses hold a variant's own.");
    } else {
        grid_add_absence(grid, study_cell(study, row, variant));
    }
}
