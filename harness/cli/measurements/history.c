#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/cli/gate_options.h"
#include "harness/history/summary.h"
#include "harness/history/web.h"
#include "harness/render/escape.h"

static int find_changes(const Arguments *arguments) {
    require_operands(arguments, 1, SIZE_MAX);
    GateOptions thresholds = gate_thresholds_of(arguments);
    HistoryOptions options = {thresholds.instruction_threshold, thresholds.time_threshold,
                              option_text(arguments, "branch", NULL)};
    const char *folder = option_text(arguments, "output", NULL);
    if (folder && !*folder)
        fail_usage(arguments, "-o needs the folder for the page");
    Archive archive = archive_read(&arguments->operands);
    for (size_t i = 0; i < archive.damaged.count; i++)
        fprintf(stderr, "varelim: warning: %s\n", escape_terminal(archive.damaged.items[i]));
    const History *history = history_of(&archive, &options);
    if (option_given(arguments, "json"))
        fputs(summary_json(history), stdout);
    else
        summary_print(history);
    fflush(stdout);
    if (folder) {
        path_make_directories(folder);
        file_replace(string_format("%s/index.html", folder), history_page(history));
        fprintf(stderr, "Wrote %s/index.html.\n", escape_terminal(folder));
    }
    return history_verdict(history).exit_code;
}

static const Command history = {
    .name = "history",
    .rank = 78,
    .operands = "DIR|FILE...",
    .summary = "find the steps and drifts in the results of many commits",
    .description =
        "Run it in the repository, which gives the order and the subjects.\n"
        "The exit code is 1 if the newest commit is slower than an earlier level and no\n"
        "commit accepted that with `Accept-slowdown: VARIANT [PROGRAM] [PERCENT]`, and 2\n"
        "if that cannot be told, as when a file is damaged. The default thresholds are\n"
        "1% for instructions and 4% for times.",
    .options =
        (const Option[]){
            THRESHOLD_OPTIONS,
            {"branch", 0, "REVISION", "take only the commits among its first parents"},
            {"json", 0, NULL, "print the changes as JSON"},
            {"output", 'o', "DIR", "write a web page there, with a plot of each series"},
            {0},
        },
    .example = "varelim history results/ -o page",
    .run = find_changes,
};
REGISTER_COMMAND(history)
