#include "harness/report/page.h"

#include <string.h>

#include "core/system/files.h"
#include "harness/render/escape.h"
#include "harness/render/svg.h"
#include "harness/render/template.h"
#include "harness/tables/findings.h"
#include "harness/tables/setup.h"

// For the tables and the pictures together. The rest is small, and the page stays under 5 MB.
enum { PAGE_BYTES = 4700000 };

static const char *base64(const char *text) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t length = strlen(text);
    const unsigned char *bytes = (const unsigned char *)text;
    Text out = {0};
    for (size_t i = 0; i < length; i += 3) {
        uint32_t group = 0;
        for (size_t j = i; j < i + 3; j++)
            group = group << 8 | (j < length ? bytes[j] : 0);
        for (size_t j = 0; j < 4; j++)
            text_add_bytes(&out, i + j <= length ? &digits[group >> (18 - 6 * j) & 63] : "=", 1);
    }
    return text_string(&out);
}

// A data URL for each chart, or NULL for one that is larger than what is left of `*room`.
static Strings embed(const Charts *charts, const char *folder, const char *suffix, size_t *room) {
    Strings urls = {0};
    for (size_t i = 0; i < charts->count; i++) {
        const char *path = string_format("%s/%s%s", folder, charts->items[i]->name, suffix);
        const char *url = string_format("data:image/svg+xml;base64,%s",
                                        base64(svg_compact(file_bytes(path, NULL))));
        bool fits = strlen(url) <= *room;
        *room -= fits ? strlen(url) : 0;
        vector_push(&urls, fits ? url : NULL);
    }
    return urls;
}

// Where `room` runs out the pictures for a phone go first, and then the page shows the files.
static const char *render_figures(const Report *report, const Charts *drawn, const char *folder,
                                  size_t room) {
    Strings wide = embed(drawn, folder, ".svg", &room);
    Strings narrow = embed(drawn, folder, "-narrow.svg", &room);
    Text out = {0};
    for (size_t i = 0; i < drawn->count; i++) {
        const Chart *chart = drawn->items[i];
        const Filling source[] = {{"narrow", narrow.items[i]}, {0}};
        const Filling fillings[] = {
            {"title", escape_html(chart->title)},
            {"caption", escape_html(chart_caption(chart))},
            {"wide", wide.items[i] ?: escape_html(string_format("figures/%s.svg", chart->name))},
            {"source", narrow.items[i] ? template_fill("narrow.html", source) : ""},
            {0},
        };
        text_add(&out, template_fill("figure.html", fillings));
    }
    for (size_t i = 0; i < drawn->count; i++)
        if (!wide.items[i])
            return string_format("<p class=\"note\">To keep this page small, some figures are "
                                 "read from the folder figures/ beside it.</p>\n%s",
                                 text_string(&out));
    if (report->charts.count == 0)
        text_add(&out, "<p>These results hold nothing to draw.</p>\n");
    else if (drawn->count < report->charts.count)
        text_add(&out, "<p>Figures are missing: gnuplot did not draw them.</p>\n");
    return text_string(&out);
}

static const char *render_findings(const Report *report) {
    Text out = {0};
    for (size_t i = 0; i < report->current.count; i++) {
        const Study *study = report->current.items[i];
        if (report->files.count > 1)
            text_format(&out, "<h3>%s</h3>\n", escape_html(study->name));
        Strings findings = findings_of(study);
        text_add(&out, "<ul>\n");
        for (size_t f = 0; f < findings.count; f++)
            text_format(&out, "<li>%s</li>\n", escape_html(findings.items[f]));
        text_add(&out, "</ul>\n");
    }
    return text_string(&out);
}

const char *page_render(const Report *report, const Charts *drawn, const char *figures) {
    Text tables = {0};
    for (size_t i = 0; i < report->sheets.count; i++)
        text_add(&tables, grid_html(report->sheets.items[i]->grid));
    size_t room = tables.length < PAGE_BYTES ? PAGE_BYTES - tables.length : 0;
    Strings names = {0};
    for (size_t i = 0; i < report->current.count; i++)
        vector_push(&names, report->current.items[i]->name);
    const Filling fillings[] = {
        {"title", escape_html(string_format("varelim report: %s", strings_join(&names, ", ")))},
        {"findings", render_findings(report)},
        {"figures", render_figures(report, drawn, figures, room)},
        {"tables", text_string(&tables)},
        {"machines", grid_html(setup_table(&report->files))},
        {0},
    };
    return template_fill("page.html", fillings);
}
