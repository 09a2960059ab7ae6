// The headings and cells from which the tables of a study are made.
#pragma once

#include "harness/render/grid.h"
#include "harness/tables/study.h"

// The name of a variant in `grid`, which gets a note if the name has a mark.
const char *table_label(Grid *grid, const Study *study, const char *variant);

// These append columns of figures: one for each variant, or for each heading between commas.
void table_add_variants(Grid *grid, const Study *study, const Strings *variants);
void table_add_columns(Grid *grid, const char *headings);

// These append one cell: the figure, or why there is none.
GridCell *table_add_cost(Grid *grid, const Study *study, const Cell *row, const char *variant);
void table_add_speedup(Grid *grid, const Study *study, const Cell *row, const char *variant);
