#include "harness/report/report.h"

#include <ctype.h>

#include "core/base/heap.h"

const char *report_file_name(const char *text, Strings *taken) {
    enum { LONGEST = 60 };
    Text plain = {0};
    for (const char *at = text; *at && plain.length < LONGEST; at++) {
        if (!isalnum((unsigned char)*at))
            continue;
        text_add(&plain, plain.length > 0 && !isalnum((unsigned char)at[-1]) ? "-" : "");
        text_add_char(&plain, *at);
    }
    const char *stem = plain.length > 0 ? text_string(&plain) : "unnamed";
    const char *name = stem;
    for (size_t number = 2; strings_find(taken, name) >= 0; number++)
        name = string_format("%s-%zu", stem, number);
    vector_push(taken, name);
    return name;
}

const char *report_qualify(const Report *report, const Study *study, const char *separator,
                           const char *text) {
    if (!study || report->current.count < 2)
        return text;
    return string_format("%s%s%s", study->name, separator, text);
}

void report_add_sheet(Report *report, const Study *study, const char *name, Grid *grid) {
    if (!grid)
        return;
    grid->title = report_qualify(report, study, ": ", grid->title);
    vector_push(&report->sheets, NEW(Sheet, report_qualify(report, study, ".", name), grid));
}

void report_add_chart(Report *report, const Study *study, Chart *chart) {
    if (chart_is_empty(chart))
        return;
    chart->name = report_qualify(report, study, ".", chart->name);
    chart->title = report_qualify(report, study, ": ", chart->title);
    vector_push(&report->charts, chart);
}
