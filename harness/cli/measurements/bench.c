#include <signal.h>
#include <string.h>

#include "core/registry.h"
#include "core/system/files.h"
#include "harness/cli/bench_options.h"
#include "harness/cli/gate_options.h"
#include "harness/gate/gate.h"
#include "harness/measure/progress.h"
#include "harness/measure/rounds.h"
#include "harness/tables/table.h"
#include "harness/tables/translations.h"

static Plan *make_plan(const Arguments *arguments) {
    require_operands(arguments, 0, 1);
    PlanOptions options = bench_plan_options(arguments);
    if (option_given(arguments, "resume") && !option_given(arguments, "output"))
        fail_usage(arguments, "--resume needs -o, the file to finish");
    bool named = arguments->operands.count > 0;
    Suite *suite = bench_suite(named ? arguments->operands.items[0] : NULL, "quick", &options);
    Metric metric =
        metric_named(option_text(arguments, "metric", metric_name(suite->settings.metric)));
    suite->settings = bench_settings(arguments, suite->settings, metric, options.against);
    if (metric == METRIC_INSTRUCTIONS)
        sampler_require_callgrind();
    return plan_make(suite, &options);
}

static void measure(void *file) {
    rounds_measure(file);
}

static void close_ledger(void *file) {
    results_file_close(file);
}

// Saves the rounds that are whole, then ends as the signal or the failure would have.
static _Noreturn void stop_early(ResultsFile *file, const Outcome *outcome) {
    progress_clear();
    attempt(close_ledger, file);
    if (!file_is_stream(file->path))
        progress_line("Stopped. What was measured is in %s;\nthe same command with --resume and "
                      "that file as -o finishes it.",
                      file->path);
    int number = process_interruption();
    if (number) {
        fflush(stdout);
        signal(number, SIG_DFL);
        raise(number);
    }
    fail_with(outcome);
}

static int count_failures(const Results *results) {
    int failures = 0;
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        failures += status_exit_code(cell->status) == status_exit_code(STATUS_WRONG);
    }
    return failures;
}

static int conclude(const ResultsFile *file, const GateOptions *gate) {
    const Results *results = file->results;
    const Plan *plan = file->plan;
    bool output_taken = file_is_standard_output(file->path);
    FILE *tables = output_taken ? stderr : stdout;
    int verdict = 0;
    if (plan->rows.count == 0)
        progress_line("This shard has nothing to measure.");
    if (results->against)
        verdict = gate_run(results->against, results, gate);
    else if (results->ablated && plan->rows.count > 0)
        table_print_ablation(results, tables);
    else if (plan->rows.count > 0)
        table_print_speedups(results, tables);
    if (!results->against && !results->ablated)
        translations_print(results, tables);
    if (plan->idle_rules.count > 0)
        fprintf(tables, "Rules that fire on none of these programs: %s.\n",
                strings_join(&plan->idle_rules, ", "));
    fflush(tables);
    bool shown_by_gate = results->against != NULL;
    for (size_t i = 0; i < results->warnings.count && !shown_by_gate; i++)
        progress_line("warning: %s", results->warnings.items[i]);
    if (!output_taken)
        progress_line("The results are in %s", file->path);
    int failures = count_failures(results);
    if (failures > 0)
        progress_line("%d cell%s had a wrong answer, an error or a crash.", failures,
                      failures == 1 ? "" : "s");
    return failures > 0 ? status_exit_code(STATUS_WRONG) : verdict;
}

static bool same_file(const char *left_path, const char *right_path) {
    struct stat left;
    struct stat right;
    return stat(left_path, &left) == 0 && stat(right_path, &right) == 0 &&
           left.st_dev == right.st_dev && left.st_ino == right.st_ino;
}

static void check_output(const Arguments *arguments, const char *path) {
    if (file_is_standard_output(path) && option_given(arguments, "against"))
        fail_usage(arguments, "--against prints its verdict on standard output: give -o a file");
    bool is_suite = arguments->operands.count > 0 && same_file(path, arguments->operands.items[0]);
    if (is_suite || string_ends_with(path, ".lam") || variant_is_file(path))
        fail_usage(arguments, "-o takes the file for the results, and %s is an input", path);
}

static GateOptions read_gate(const Arguments *arguments) {
    static const Option options[] = {GATE_OPTIONS};
    for (size_t i = 0; i < LENGTH(options); i++)
        if (option_given(arguments, options[i].name) && !option_given(arguments, "against"))
            fail_usage(arguments, "--%s needs --against, the build to judge by", options[i].name);
    return gate_options_of(arguments);
}

static int run_bench(const Arguments *arguments) {
    bench_clean_environment();
    GateOptions gate = read_gate(arguments);
    const char *path = option_text(arguments, "output", NULL);
    if (path)
        check_output(arguments, path);
    const Plan *plan = make_plan(arguments);
    if (!path) {
        path = results_file_default_path();
        progress_line("Without -o, the results go to %s", path);
    }
    process_catch_interrupts();
    ResultsFile *file = results_file_open(plan, path, option_given(arguments, "resume"));
    Outcome outcome = attempt(measure, file);
    if (outcome.status != STATUS_OK)
        stop_early(file, &outcome);
    progress_clear();
    results_file_close(file);
    return conclude(file, &gate);
}

static const Command bench = {
    .name = "bench",
    .rank = 60,
    .operands = "[SUITE]",
    .summary = "measure variants on programs and print their speedups",
    .description = "SUITE is a shipped name or a JSON file (default quick); the options replace\n"
                   "what it says. Each sample is a fresh process, and its answer is checked.\n"
                   "The exit code is 1 if an answer was wrong or a variant failed or crashed.",
    .options =
        (const Option[]){
            BENCH_OPTIONS,
            {"ablate", 0, "VARIANT", "measure it without each of its rules in turn"},
            {"against", 0, "BINARY", "interleave another build, and judge this one against it"},
            GATE_OPTIONS,
            {"shard", 0, "I/N", "measure one of N parts, for `merge`"},
            {"resume", 0, NULL, "finish the run that the output file holds"},
            {"output", 'o', "FILE", "the results (default: a new file in the user's cache)"},
            {0},
        },
    .example = "varelim bench -v c1,c2 -p fib-omega --sizes 24,28 -o results.json",
    .run = run_bench,
};
REGISTER_COMMAND(bench)
