#include "harness/results/export.h"

#include "core/system/files.h"
#include "harness/cli/command.h"

static int export_file(const Arguments *arguments) {
    require_operands(arguments, 1, 1);
    const char *format = option_text(arguments, "format", NULL);
    if (!format)
        fail_usage(arguments, "`export` needs --format, one of %s", EXPORT_CHOICES);
    const char *path = arguments->operands.items[0];
    const Results *results = results_read(path);
    file_replace(option_text(arguments, "output", "-"), export_results(results, format));
    if (!results->complete)
        fprintf(stderr, "varelim: warning: %s is incomplete\n", path);
    return 0;
}

static const Command export = {
    .name = "export",
    .rank = 80,
    .operands = "RESULTS",
    .summary = "write results in the format of another tool",
    .description =
        "csv has a row for every cell. The others have the cells that are ok: github is\n"
        "for github-action-benchmark, bencher for Bencher, gbench for the compare.py\n"
        "of Google Benchmark, and benchfmt for Go's benchstat.",
    .options =
        (const Option[]){
            {"format", 'f', EXPORT_CHOICES, "the format to write"},
            {"output", 'o', "FILE", "write there, not to standard output"},
            {0},
        },
    .example = "varelim export --format csv results.json",
    .run = export_file,
};
REGISTER_COMMAND(export)
