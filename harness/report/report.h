// A report: the tables, figures, findings and macros of one or more results files.
#pragma once

#include "harness/render/chart.h"
#include "harness/render/grid.h"
#include "harness/tables/study.h"

typedef struct {
    const char *name; // of its files
    const Grid *grid;
} Sheet;

typedef struct {
    Studies files;   // in the order given; their names differ
    Studies current; // those of them that no file of a later commit supersedes
    Palette palette;
    VECTOR(const Sheet *) sheets;
    Charts charts;
} Report;

// These take what belongs to `study`, or to several files if it is NULL, and pass over what is
// NULL or empty. Where there are several current files, names and titles say whose they are.
void report_add_sheet(Report *report, const Study *study, const char *name, Grid *grid);
void report_add_chart(Report *report, const Study *study, Chart *chart);

// `text`, after the name of `study` and `separator` if the report has several current files.
const char *report_qualify(const Report *report, const Study *study, const char *separator,
                           const char *text);

// `text` with a hyphen for each run of other characters than ASCII letters and digits, and a
// number after it if that makes it differ from those `taken`, which it joins.
const char *report_file_name(const char *text, Strings *taken);
