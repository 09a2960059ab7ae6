// index.html: one file that holds its figures, styles and script.
#pragma once

#include "harness/report/report.h"

// `drawn` are those of the report's charts whose SVG files stand in `figures`.
const char *page_render(const Report *report, const Charts *drawn, const char *figures);
