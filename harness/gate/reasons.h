// What changed most between two measurements of a cell, as far as their counts tell.
#pragma once

#include "harness/results/results.h"

// A line for each kind of count that changed: "allocation: 1.2 MB, then 2.4 MB".
Strings reasons_between(const Cell *before, const Cell *after);
