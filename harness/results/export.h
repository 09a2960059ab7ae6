// Results in the formats of other tools. docs/exports.md describes each.
#pragma once

#include "harness/results/results.h"

// Each has a function export_NAME in export.c.
#define EXPORT_FORMATS(X, SEPARATOR) \
    X(csv) SEPARATOR X(github)       \
    SEPARATOR X(bencher)             \
    SEPARATOR X(gbench)              \
    SEPARATOR X(benchfmt)

#define EXPORT_NAME(name) #name
#define EXPORT_CHOICES EXPORT_FORMATS(EXPORT_NAME, "|")

// `format` is one of EXPORT_CHOICES. Fails if the format can hold none of the cells.
const char *export_results(const Results *results, const char *format);
