// Files of one suite and metric at several commits. Times must come from one machine, too.
// A history shows each cell's cost, and never a ratio: `compare` is what judges a change.
#pragma once

#include "harness/report/report.h"

// The studies that are not superseded by one of a later commit.
Studies history_current(const Studies *studies);

// A table and figures for each history among the report's files.
void history_add(Report *report);
