#include "core/base/heap.h"
#include "core/support/suggest.h"
#include "core/system/paths.h"
#include "harness/cli/command.h"
#include "harness/render/escape.h"
#include "harness/report/contents.h"
#include "harness/report/output.h"
#include "harness/tables/format.h"

typedef VECTOR(Results *) ResultsList;

// Fails unless each of `wanted` is among the names that `names_of` finds in some file.
static void require_names(const ResultsList *files, const Strings *wanted, const char *kind,
                          Strings (*names_of)(const Results *)) {
    Strings known = {0};
    for (size_t i = 0; i < files->count; i++) {
        Strings names = names_of(files->items[i]);
        for (size_t n = 0; n < names.count; n++)
            vector_push(&known, names.items[n]);
    }
    for (size_t i = 0; i < wanted->count; i++)
        if (strings_find(&known, wanted->items[i]) < 0)
            fail(STATUS_INPUT, "the results have no %s `%s`%s", kind,
                 escape_terminal(wanted->items[i]), suggest(wanted->items[i], &known));
}

static bool is_selected(const Strings *selection, const char *name) {
    return selection->count == 0 || strings_find(selection, name) >= 0;
}

static void keep_selected(Results *results, const Strings *variants, const Strings *programs) {
    Cells kept = {0};
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        if (is_selected(programs, cell->program) &&
            (is_selected(variants, cell->variant) ||
             string_equal(cell->variant, results->baseline)))
            vector_push(&kept, cell);
    }
    results->cells = kept;
}

static void rebase(Results *results, const char *path, const char *baseline) {
    Strings variants = results_variants(results);
    if (strings_find(&variants, baseline) >= 0)
        results->baseline = document_text(baseline);
    else
        fprintf(stderr, "varelim: warning: %s has no `%s`, and keeps its baseline `%s`\n",
                escape_terminal(path), escape_terminal(baseline),
                escape_terminal(results->baseline));
}

static Studies read_studies(const Arguments *arguments) {
    const Strings *paths = &arguments->operands;
    ResultsList files = {0};
    for (size_t i = 0; i < paths->count; i++)
        vector_push(&files, results_read(paths->items[i]));
    Strings variants = option_list(arguments, "variants");
    Strings programs = option_list(arguments, "programs");
    const char *baseline = option_text(arguments, "baseline", NULL);
    if (baseline)
        require_names(&files, &(Strings){&baseline, 1}, "variant", results_variants);
    require_names(&files, &variants, "variant", results_variants);
    require_names(&files, &programs, "program", results_programs);

    Studies studies = {0};
    Strings names = {0};
    for (size_t i = 0; i < files.count; i++) {
        Results *results = files.items[i];
        if (baseline)
            rebase(results, paths->items[i], baseline);
        keep_selected(results, &variants, &programs);
        const char *name = report_file_name(path_stem(paths->items[i]), &names);
        vector_push(&studies, study_new(results, name, results->baseline));
    }
    return studies;
}

static int write_report(const Arguments *arguments) {
    require_operands(arguments, 1, SIZE_MAX);
    const char *folder = option_text(arguments, "output", "");
    if (!*folder)
        fail_usage(arguments, "say which folder the report goes to, with -o DIR");
    Studies studies = read_studies(arguments);
    const Report *report = report_new(&studies, option_text(arguments, "focus", NULL));
    size_t drawn = output_write_report(report, folder, !option_given(arguments, "no-figures"));
    const char *shown = escape_terminal(folder);
    printf("Wrote %s/index.html", shown);
    if (report->sheets.count > 0)
        printf(", %s in %s/tables", format_plural(report->sheets.count, "table"), shown);
    if (drawn > 0)
        printf(", %s in %s/figures", format_plural(drawn, "figure"), shown);
    puts(".");
    return 0;
}

static const Command report = {
    .name = "report",
    .rank = 65,
    .operands = "RESULTS... -o DIR",
    .summary = "write tables, figures and a web page from results",
    .description = "Tables come as Markdown, LaTeX and CSV, figures as SVG, PNG and PDF.\n"
                   "Several files may be different suites, machines or commits; no ratio is\n"
                   "formed between two of them.",
    .options =
        (const Option[]){
            {"output", 'o', "DIR", "the folder to write to"},
            {"baseline", 0, "VARIANT", "give speedups over this variant"},
            {"variants", 'v', "A,B", "show only these variants, and the baseline"},
            {"programs", 'p', "P,Q", "show only these programs"},
            {"focus", 0, "VARIANT", "compare machines by this variant (default c2)"},
            {"no-figures", 0, NULL, "do not run gnuplot"},
            {0},
        },
    .example = "varelim report results.json --baseline debruijn -o report",
    .run = write_report,
};
REGISTER_COMMAND(report)
