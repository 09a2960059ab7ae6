// How wide the columns of a grid are, in characters, and the parts in which it fits a page.
#pragma once

#include "harness/render/grid.h"

typedef struct {
    size_t whole;
    size_t detail; // with the space before it
} Width;

// One for each column, with details beside the text, or else below it in smaller type.
Width *parts_measure(const Grid *grid, bool details_beside);

// The key columns, and the columns from `first` up to but not including `end`.
typedef struct {
    size_t first;
    size_t end;
} Part;

typedef VECTOR(const Part *) Parts;

enum { COLUMN_GAP = 2 };

// The fewest parts of at most `limit` characters, as even as can be. There is one part if the grid
// has no key columns or `limit` is 0, and each has at least one column beside the keys.
Parts parts_split(const Grid *grid, const Width *widths, size_t limit);

bool part_has(const Grid *grid, const Part *part, size_t column);
