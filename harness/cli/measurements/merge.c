#include "harness/results/merge.h"

#include "core/base/heap.h"
#include "harness/cli/command.h"

static int merge_files(const Arguments *arguments) {
    require_operands(arguments, 1, SIZE_MAX);
    const char *output = option_text(arguments, "output", NULL);
    if (!output)
        fail_usage(arguments, "`merge` needs -o FILE, or -o - for standard output");
    MergeParts parts = {0};
    for (size_t i = 0; i < arguments->operands.count; i++) {
        const char *path = arguments->operands.items[i];
        vector_push(&parts, NEW(MergePart, path, results_read(path)));
    }
    Strings cautions = {0};
    results_write(merge_results(&parts, &cautions), output);
    for (size_t i = 0; i < cautions.count; i++)
        fprintf(stderr, "varelim: warning: %s\n", cautions.items[i]);
    return 0;
}

static const Command merge = {
    .name = "merge",
    .rank = 90,
    .operands = "RESULTS...",
    .summary = "join the shards of a run into one results file",
    .description =
        "Each cell keeps the machine that measured it. Files are refused if they differ\n"
        "in build, metric or suite, or if two hold the same program at the same size.",
    .options =
        (const Option[]){
            {"output", 'o', "FILE", "the file to write"},
            {0},
        },
    .example = "varelim merge shard-*.json -o results.json",
    .run = merge_files,
};
REGISTER_COMMAND(merge)
