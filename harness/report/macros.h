// macros.tex: every number of a report, for a LaTeX document to quote by key. docs/report.md lists
// the keys.
#pragma once

#include "harness/report/report.h"

const char *macros_render(const Report *report);
