// Which translation for the graph reducer is smallest, and which is fastest. These tables are of
// the variants that count reductions, and are NULL unless there are two.
#pragma once

#include "harness/render/grid.h"
#include "harness/tables/study.h"

// A row for each: its code size and its reductions over the least, and its speedup.
Grid *translations_summary(const Study *study);

// The figures behind it, by program.
Grid *translations_sizes(const Study *study);
Grid *translations_reductions(const Study *study);

// For `bench`: those of the three that there are, each after an empty line.
void translations_print(const Results *results, FILE *stream);
