// How numbers read, wherever a report shows them.
#pragma once

#include "harness/render/grid.h"
#include "harness/results/statistics.h"

#define NO_VALUE "–"
#define NOISE_MARK "≈"

const char *format_ratio(double ratio);          // "0.034", "1.27", "12.5", "341"
const char *format_duration(double nanoseconds); // "840 µs", "12.5 ms", "5603 s"
const char *format_bytes(double bytes);          // "640 B", "12.5 MB", in powers of 1024
const char *format_count(int64_t count);         // "1,234,567"
const char *format_percent(double fraction);     // "34%"
const char *format_cost(double cost, Metric metric);
const char *format_change(double ratio, Metric metric);    // "+8.2%"
const char *format_plural(size_t count, const char *noun); // "1 cell", "2 cells"

// At most `most` characters, the last of them an ellipsis if any were cut.
const char *format_shortened(const char *text, size_t most);

// "[1.21, 1.30]", or NULL for a ratio that has no interval or is exact, or if intervals are
// omitted.
const char *format_interval(Estimate ratio);

// The ratio, marked if it is inside the noise.
const char *format_marked(Estimate ratio);

// Why `cell`, which may be NULL, has no measurement: its status, "not run" or "unfinished".
const char *format_absence(const Cell *cell);

// These append a cell, and the note that explains its marks.
void grid_add_ratio(Grid *grid, Estimate ratio);
GridCell *grid_add_absence(Grid *grid, const Cell *cell);

// The key columns "program" and "size", and a row that fills them.
Grid *grid_of_rows(const char *title);
void grid_begin_row(Grid *grid, const char *program, int64_t size);
