#include "harness/cli/gate_options.h"
#include "harness/gate/gate.h"

static int compare_files(const Arguments *arguments) {
    require_operands(arguments, 1, 2);
    GateOptions options = gate_options_of(arguments);
    options.markdown = option_given(arguments, "markdown");
    const char *path = arguments->operands.items[0];
    const Results *first = results_read(path);
    if (arguments->operands.count == 2)
        return gate_run(first, results_read(arguments->operands.items[1]), &options);
    if (!first->against)
        fail_usage(arguments, "`compare` needs OLD NEW: %s was not measured with --against", path);
    return gate_run(first->against, first, &options);
}

static const Command compare = {
    .name = "compare",
    .rank = 70,
    .operands = "OLD NEW",
    .summary = "compare two results files, and fail on a regression",
    .description =
        "A file from `bench --against` holds both builds, and is given alone.\n"
        "The exit code is 1 on a regression, and 2 if NEW is unfinished or a regression\n"
        "may hide in what could not be judged. A rise in time must also be significant.\n"
        "The default thresholds are 1% for instructions, 5% for interleaved times and\n"
        "10% for separate runs.",
    .options =
        (const Option[]){
            GATE_OPTIONS,
            {"markdown", 0, NULL, "print the table in Markdown"},
            {0},
        },
    .example = "varelim compare old.json new.json --threshold 2",
    .run = compare_files,
};
REGISTER_COMMAND(compare)
