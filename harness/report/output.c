#include "harness/report/output.h"

#include <errno.h>

#include "core/system/files.h"
#include "core/system/paths.h"
#include "core/system/process.h"
#include "harness/render/fitted.h"
#include "harness/report/macros.h"
#include "harness/report/page.h"

enum { GNUPLOT_SECONDS = 300 };

static void write_file(const char *folder, const char *name, const char *extension,
                       const char *contents) {
    path_make_directories(folder);
    file_replace(string_format("%s/%s.%s", folder, name, extension), contents);
}

static void write_tables(const Report *report, const char *folder, double points) {
    for (size_t i = 0; i < report->sheets.count; i++) {
        const Sheet *sheet = report->sheets.items[i];
        write_file(folder, sheet->name, "md", grid_markdown(sheet->grid));
        write_file(folder, sheet->name, "csv", grid_csv(sheet->grid));
        write_file(folder, sheet->name, "tex",
                   points > 0 ? grid_latex_fitted(sheet->grid, points) : grid_latex(sheet->grid));
    }
}

// The scripts are copied beside the data, so that the folder can be redrawn anywhere.
static void write_figure_sources(const Report *report, const char *folder, double points) {
    const char *shipped = path_shipped("scripts/plots");
    Strings scripts = path_list(shipped, ".gp");
    for (size_t i = 0; i < scripts.count && report->charts.count > 0; i++) {
        const char *name = scripts.items[i];
        write_file(folder, name, "gp", source_read(string_format("%s/%s.gp", shipped, name))->text);
    }
    for (size_t i = 0; i < report->charts.count; i++) {
        Chart *chart = report->charts.items[i];
        write_file(folder, chart->name, "dat", chart_data(chart));
        write_file(folder, chart->name, "gp", chart_script(chart, points));
    }
}

// Returns the charts drawn, and sets `failure` if gnuplot ran and failed.
static Charts draw_figures(const Report *report, const char *folder, const char **failure) {
    Charts drawn = {0};
    for (size_t i = 0; i < report->charts.count; i++) {
        Chart *chart = report->charts.items[i];
        const char *script = string_format("%s.gp", chart->name);
        Finished finished = process_run(&(Launch){WORDS("gnuplot", "--default-settings", script),
                                                  .directory = folder, .seconds = GNUPLOT_SECONDS});
        if (finished.ending == PROCESS_NOT_STARTED && finished.code == ENOENT) {
            fputs("varelim: warning: no figures are drawn, because gnuplot is not installed "
                  "(Debian's package is gnuplot-nox)\n",
                  stderr);
            break;
        }
        if (process_succeeded(&finished))
            vector_push(&drawn, chart);
        else if (!*failure)
            *failure = string_format("gnuplot could not draw %s/%s: it %s", folder, script,
                                     process_describe(&finished));
    }
    return drawn;
}

size_t output_write_report(const Report *report, const char *folder, OutputOptions options) {
    const char *figures = string_format("%s/figures", folder);
    write_file(folder, "macros", "tex", macros_render(report));
    write_tables(report, string_format("%s/tables", folder), options.points);
    write_figure_sources(report, figures, options.points);
    const char *failure = NULL;
    Charts drawn = options.draws ? draw_figures(report, figures, &failure) : (Charts){0};
    write_file(folder, "index", "html", page_render(report, &drawn, figures));
    if (failure)
        fail(STATUS_INPUT, "%s", failure);
    return drawn.count;
}
