// A grid in LaTeX, made to fit a given width at the size of a footnote.
#pragma once

#include "harness/render/grid.h"

// In points: a column of a two-column article on A4 paper, the narrowest in use, and its two.
enum { COLUMN_POINTS = 220, PAGE_POINTS = 452 };

// Nothing is scaled. As far as need be, details go below their figures, the keys go above their
// rows, long texts are broken, headings are turned, and the table is split. It needs booktabs and
// graphicx.
const char *grid_latex_fitted(const Grid *grid, double points);
