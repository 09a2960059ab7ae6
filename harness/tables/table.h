// The tables of one results file. Each is NULL if the file holds nothing for it.
#pragma once

#include "harness/render/grid.h"
#include "harness/tables/study.h"

// The baseline's cost and each other variant's speedup, by program and size: the paper's Table 1.
Grid *table_speedups(const Study *study);

// The same with the largest size of each program only.
Grid *table_summary(const Study *study);

// Each variant against the baseline of its own host. NULL unless there are several.
Grid *table_hosts(const Study *study);

Grid *table_costs(const Study *study);
Grid *table_ranking(const Study *study);

// Collector time, collections and memory, against size.
Grid *table_memory(const Study *study);

Grid *table_code_size(const Study *study);
Grid *table_failures(const Study *study);

// For `bench`: against the file's own baseline. The ablation prints nothing if there is none.
void table_print_speedups(const Results *results, FILE *stream);
void table_print_ablation(const Results *results, FILE *stream);

// The row of the largest size at which all variants that ever finish `program` did, or else the
// largest that the baseline finished, or else the smallest.
const Cell *table_summary_row(const Study *study, const char *program);

// The variants that have a cell among the programs that were only translated.
Strings table_sized_variants(const Study *study);
