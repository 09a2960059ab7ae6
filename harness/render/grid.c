#include "harness/render/grid.h"

#include <assert.h>
#include <math.h>

#include "core/base/heap.h"

Grid *grid_new(const char *title) {
    return NEW(Grid, .title = title);
}

void grid_column(Grid *grid, const char *heading, Alignment alignment) {
    vector_push(&grid->columns, NEW(GridColumn, heading, alignment));
}

GridColumn *grid_key_column(Grid *grid, const char *heading) {
    assert(grid->key_columns == grid->columns.count);
    grid_column(grid, heading, ALIGN_LEFT);
    return grid->columns.items[grid->key_columns++];
}

GridRow *grid_row(Grid *grid) {
    GridRow *row = NEW(GridRow, .opens_group = false);
    vector_push(&grid->rows, row);
    return row;
}

GridCell *grid_add_number(Grid *grid, const char *text, double order) {
    assert(grid->rows.count > 0);
    GridRow *row = grid->rows.items[grid->rows.count - 1];
    GridCell *cell = NEW(GridCell, .text = text, .order = order);
    vector_push(&row->cells, cell);
    return cell;
}

GridCell *grid_add(Grid *grid, const char *text) {
    return grid_add_number(grid, text, NAN);
}

void grid_note(Grid *grid, const char *note) {
    strings_add_once(&grid->notes, note);
}

const GridCell *grid_cell(const Grid *grid, size_t row, size_t column) {
    static const GridCell empty = {.text = "", .order = NAN};
    const GridRow *line = grid->rows.items[row];
    return column < line->cells.count ? line->cells.items[column] : &empty;
}
