#include "harness/render/parts.h"

#include "core/base/heap.h"
#include "harness/render/width.h"

static size_t larger(size_t left, size_t right) {
    return left > right ? left : right;
}

Width *parts_measure(const Grid *grid, bool details_beside) {
    Width *widths = NEW_ARRAY(Width, grid->columns.count + 1);
    for (size_t column = 0; column < grid->columns.count; column++) {
        size_t text = 0;
        size_t detail = 0;
        for (size_t row = 0; row < grid->rows.count; row++) {
            const GridCell *cell = grid_cell(grid, row, column);
            text = larger(text, text_width(cell->text));
            detail = larger(detail, cell->detail ? text_width(cell->detail) + 1 : 0);
        }
        size_t cells = details_beside ? text + detail : larger(text, detail * 4 / 5);
        size_t heading = text_width(grid->columns.items[column]->heading);
        widths[column] = (Width){larger(cells, heading), detail};
    }
    return widths;
}

static Parts fill_in_turn(const Grid *grid, const Width *widths, size_t limit) {
    bool splits = grid->key_columns > 0 || grid->has_keys_above;
    size_t keys = 0;
    for (size_t column = 0; column < grid->key_columns; column++)
        keys += widths[column].whole + COLUMN_GAP;
    Parts parts = {0};
    size_t first = grid->key_columns;
    size_t used = keys;
    for (size_t column = first; column < grid->columns.count; column++) {
        if (limit && splits && column > first && used + widths[column].whole > limit) {
            vector_push(&parts, NEW(Part, first, column));
            first = column;
            used = keys;
        }
        used += widths[column].whole + COLUMN_GAP;
    }
    vector_push(&parts, NEW(Part, first, grid->columns.count));
    return parts;
}

Parts parts_split(const Grid *grid, const Width *widths, size_t limit) {
    size_t fewest = fill_in_turn(grid, widths, limit).count;
    while (fewest > 1 && limit > 1 && fill_in_turn(grid, widths, limit - 1).count == fewest)
        limit--;
    return fill_in_turn(grid, widths, limit);
}

bool part_has(const Grid *grid, const Part *part, size_t column) {
    return column < grid->key_columns || (column >= part->first && column < part->end);
}
