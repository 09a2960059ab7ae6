#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "core/registry.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/cli/command.h"
#include "harness/discover/gains.h"
#include "harness/discover/search.h"
#include "harness/measure/progress.h"
#include "harness/prove/soundness.h"
#include "harness/sample/sampler.h"

enum { DEFAULT_RULES = 20, MOST_RULES = 1000, DEFAULT_SECONDS = 120 };

static const Variant *open_start(const char *specification) {
    const Variant *variant = variant_parse(specification);
    if (!variant_algorithm(variant))
        fail(STATUS_INPUT, "`%s` is not a set of rules: it is written in C", variant->name);
    if (variant->evaluator->strategy != STRATEGY_VALUE_LTR)
        fail(STATUS_INPUT,
             "`%s` does not run by value: its rules change how often a term is evaluated, and "
             "`discover` counts that once for all sets",
             variant->name);
    if (variant_host(variant))
        fail(STATUS_INPUT, "instructions are counted in C only: leave out `:host=`");
    Soundness soundness = soundness_of(variant);
    if (soundness == SOUNDNESS_REFUTED)
        fail(STATUS_WRONG, "a rule of `%s` is refuted: see `varelim prove %s`", variant->name,
             specification);
    if (soundness == SOUNDNESS_UNKNOWN)
        progress_line("warning: `%s` is not proved, so neither is a set that includes it.",
                      variant->name);
    return variant;
}

static void check_outputs(const Arguments *arguments, const Variant *start, const char *path) {
    const char *curve = option_text(arguments, "curve", NULL);
    if (!file_is_stream(path) && !string_ends_with(path, ".rules"))
        fail_usage(arguments, "the name of a rule file ends in .rules, unlike %s", path);
    if (start_reads(start, path))
        fail_usage(arguments, "%s is part of the starting set: give -o another file", path);
    if (curve && !string_ends_with(curve, ".csv"))
        fail_usage(arguments, "--curve takes a file whose name ends in .csv, unlike %s", curve);
    const char *files[] = {file_is_stream(path) ? NULL : path, curve};
    for (size_t i = 0; i < LENGTH(files); i++)
        if (files[i] && (file_is_folder(files[i]) || access(path_directory(files[i]), W_OK) != 0))
            fail(STATUS_INPUT, "cannot write %s: %s", files[i],
                 file_is_folder(files[i]) ? "it is a folder" : strerror(errno));
}

static void write_rules(const Discovery *discovery, const char *path) {
    file_replace(path,
                 discovery_file(discovery, file_is_stream(path) ? NULL : path_directory(path)));
}

// A stream is written once, at the end.
static void keep_so_far(const Discovery *discovery, const void *path) {
    if (!file_is_stream(path))
        write_rules(discovery, path);
}

static _Noreturn void end_by_interruption(const Discovery *discovery, const char *path) {
    progress_clear();
    size_t count = discovery->rules.count;
    if (count > 0 && !file_is_stream(path))
        progress_line("Interrupted. The %zu rule%s so far are in %s", count, count == 1 ? "" : "s",
                      path);
    fflush(stdout);
    signal(process_interruption(), SIG_DFL);
    raise(process_interruption());
    fail(STATUS_ERROR, "interrupted");
}

// Only now does anything look at how the held-out programs fare.
static void conclude(const Arguments *arguments, const Discovery *discovery, Gains *trained,
                     Benchmarks held_out, const char *path) {
    Gains unseen = {held_out};
    progress_status("counting the instructions of the held-out programs");
    if (!gains_count(&unseen, discovery, counter_new(discovery->start, held_out)))
        end_by_interruption(discovery, path);
    if (option_given(arguments, "curve"))
        file_replace(option_text(arguments, "curve", NULL),
                     grid_csv(gains_curve(discovery, trained, &unseen)));
    if (!gains_time(trained, discovery) || !gains_time(&unseen, discovery))
        end_by_interruption(discovery, path);
    progress_clear();
    grid_print(gains_table(discovery, trained, &unseen),
               file_is_standard_output(path) ? stderr : stdout);
}

static Split split_of(const Arguments *arguments, const Algorithm *start) {
    Strings held_out = option_list(arguments, "held-out");
    if (!option_given(arguments, "suite"))
        return benchmarks_split(option_list(arguments, "programs"), held_out, start);
    if (option_given(arguments, "programs"))
        fail_usage(arguments, "give either --suite or -p");
    return benchmarks_of_suite(option_text(arguments, "suite", NULL), held_out, start);
}

static bool is_counted(Benchmarks benchmarks) {
    return benchmarks.count > 0 && !benchmarks_are_estimated(benchmarks);
}

static int run(const Arguments *arguments) {
    require_operands(arguments, 1, 1);
    const char *path = option_text(arguments, "output", "-");
    SearchSettings settings = {
        (size_t)option_integer(arguments, "rules", 1, MOST_RULES, DEFAULT_RULES),
        option_number(arguments, "budget", 0.001, 1e7, DEFAULT_SECONDS), keep_so_far, path};
    uint64_t seed = (uint64_t)option_integer(arguments, "seed", 0, LONG_MAX, 1);
    sampler_clean_environment();
    const Variant *start = open_start(arguments->operands.items[0]);
    check_outputs(arguments, start, path);
    declarations_of_start(start, NULL);
    Split split = split_of(arguments, variant_algorithm(start));
    if (is_counted(split.training) || is_counted(split.held_out))
        sampler_require_callgrind();
    Discovery discovery = {start, split.training, seed};
    Counter *counter = counter_new(start, split.training);
    process_catch_interrupts();
    SearchEnding ending = search_rules(&discovery, counter, settings);
    if (ending != SEARCH_INTERRUPTED)
        progress_line(ending == SEARCH_FINISHED ? "No further change pays."
                                                : "The budget is spent.");
    progress_status("counting the gain of each rule");
    Gains trained = {split.training};
    bool counted = gains_count(&trained, &discovery, counter);
    if (counted)
        gains_credit(&trained, &discovery);
    if (discovery.rules.count > 0 || !process_interruption())
        write_rules(&discovery, path);
    if (process_interruption())
        end_by_interruption(&discovery, path);
    conclude(arguments, &discovery, &trained, split.held_out, path);
    return 0;
}

static const Command discover = {
    .name = "discover",
    .rank = 56,
    .operands = "VARIANT",
    .summary = "find rules that make a set faster",
    .description = "Rules are proposed from the hot code of the training programs, proved, and\n"
                   "kept if callgrind (the package valgrind) counts fewer instructions with them.\n"
                   "It ends with their gain on those programs and on others that it never saw.\n"
                   "A program is a function of a size, which PROGRAM:SIZE chooses, or a whole\n"
                   "Scheme program. On large programs a model's estimate stands in for callgrind.",
    .options =
        (const Option[]){
            {"programs", 'p', "P,Q", "train on these (default: two thirds of the shipped ones)"},
            {"suite", 0, "SUITE", "train on its programs, but for those that it holds out"},
            {"held-out", 0, "P,Q", "judge by these (default: the other shipped ones)"},
            {"rules", 0, "N", "add at most this many rules (default 20)"},
            {"budget", 0, "SECONDS", "end the search after this long (default 120)"},
            {"seed", 0, "N", "of the search (default 1)"},
            {"output", 'o', "FILE", "the rule file (default: standard output)"},
            {"curve", 0, "FILE", "write the gain against the number of rules, as CSV"},
            {0},
        },
    .example = "varelim discover c2 --rules 20 --budget 120 -o found.rules",
    .run = run,
};
REGISTER_COMMAND(discover)
