// Table 1 of Cohen, Giavitto and Michel, from results/published.json.
#pragma once

#include "harness/render/grid.h"
#include "harness/tables/study.h"

const Results *published_results(void);
bool machine_is_published(const Machine *machine);

// A speedup of `study`. A published one has no noise to be inside of, and is not marked.
void published_add_speedup(Grid *grid, const Study *study, const Cell *row, const char *variant);

// Each published row above the measured one of the nearest size, both against the published
// baseline. NULL unless `study` has a speedup in time that Table 1 has too.
Grid *published_table(const Study *study);

// Like for like: each published row above the same row in OCaml, from the first file that has it.
// NULL if none has any.
Grid *published_table_in_ocaml(const Studies *studies);
