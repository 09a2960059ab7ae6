// Machines side by side, as in the paper's Figure 5. Each speedup is formed on one machine.
#pragma once

#include "harness/report/report.h"

// A table and a figure, if the current files and the published figures have speedups in time over
// one baseline for the same program on different machines.
void machines_add(Report *report, const char *focus);
