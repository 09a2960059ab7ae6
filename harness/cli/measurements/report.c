#include <string.h>

#include "core/base/heap.h"
#include "core/support/suggest.h"
#include "core/system/paths.h"
#include "harness/cli/command.h"
#include "harness/render/escape.h"
#include "harness/render/fitted.h"
#include "harness/report/contents.h"
#include "harness/report/output.h"
#include "harness/tables/format.h"
#include "harness/tables/wording.h"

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

// A variant's name may hold `=` too, so the longest that the files have is meant.
static void add_display_name(const Arguments *arguments, const char *given, const Strings *known) {
    const char *equals = NULL;
    for (const char *at = given; (at = strchr(at, '=')); at++)
        if (strings_find(known, string_copy(given, (size_t)(at - given))) >= 0)
            equals = at;
    if (!equals && strchr(given, '=')) {
        const char *variant = string_copy(given, strcspn(given, "="));
        fail(STATUS_INPUT, "the results have no variant `%s`%s", escape_terminal(variant),
             suggest(variant, known));
    }
    if (!equals || !equals[1])
        fail_usage(arguments, "--name needs VARIANT=TEXT, not `%s`", escape_terminal(given));
    vector_push(&wording.variants, string_copy(given, (size_t)(equals - given)));
    vector_push(&wording.names, string_format("%s", equals + 1));
}

static void read_wording(const Arguments *arguments, const ResultsList *files) {
    wording.omits_intervals = option_given(arguments, "no-intervals");
    Strings known = {0};
    for (size_t i = 0; i < files->count; i++) {
        Strings variants = results_variants(files->items[i]);
        for (size_t v = 0; v < variants.count; v++) {
            strings_add_once(&known, variants.items[v]);
            strings_add_once(&known,
                             string_copy(variants.items[v], strcspn(variants.items[v], ":")));
        }
    }
    for (size_t i = arguments->options.count; i > 0; i--) // the last name for a variant counts
        if (string_equal(arguments->options.items[i - 1]->name, "name"))
            add_display_name(arguments, document_text(arguments->values.items[i - 1]), &known);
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
    read_wording(arguments, &files);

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
    const char *width = option_text(arguments, "width", NULL);
    OutputOptions options = {!option_given(arguments, "no-figures"), !width ? 0
                                                                     : string_equal(width, "column")
                                                                         ? COLUMN_POINTS
                                                                         : PAGE_POINTS};
    size_t drawn = output_write_report(report, folder, options);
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
            {"width", 0, "column|page", "fit LaTeX tables and figures to a two-column paper"},
            {"no-intervals", 0, NULL, "leave the brackets out of tables"},
            {"name", 0, "VARIANT=TEXT", "show this name for a variant; may be repeated"},
            {"no-figures", 0, NULL, "do not run gnuplot"},
            {0},
        },
    .example = "varelim report results.json --baseline debruijn -o report",
    .run = write_report,
};
REGISTER_COMMAND(report)
