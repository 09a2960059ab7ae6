// Writing a report into a folder.
#pragma once

#include "harness/report/report.h"

typedef struct {
    bool draws;
    double points; // the width that LaTeX tables and figures must fit; 0 for the usual ones
} OutputOptions;

// Writes the tables, the macros, each figure's data and script, and the page, and draws the figures
// if asked. Without gnuplot it warns; if gnuplot fails, it fails after writing all the rest.
// Returns the number of figures drawn.
size_t output_write_report(const Report *report, const char *folder, OutputOptions options);
