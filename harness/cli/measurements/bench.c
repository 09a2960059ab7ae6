#include <signal.h>
#include <string.h>

#include "core/registry.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/cli/input.h"
#include "harness/gate/gate.h"
#include "harness/measure/progress.h"
#include "harness/measure/rounds.h"
#include "harness/tables/table.h"
#include "harness/tables/translations.h"

// With fewer, an exact test that is corrected for some thirty cells can never be significant.
enum { LEAST_ROUNDS_AGAINST = 12, MOST_SHARDS = 100000 };

static void read_rounds(const Arguments *arguments, Settings *settings) {
    bool by_time = settings->metric == METRIC_TIME;
    if (!by_time)
        settings->rounds = 1;
    else if (option_given(arguments, "against") && settings->rounds < LEAST_ROUNDS_AGAINST)
        settings->rounds = LEAST_ROUNDS_AGAINST;
    settings->rounds = option_integer(arguments, "rounds", 1, MOST_ROUNDS, settings->rounds);
    if (option_given(arguments, "budget"))
        settings->max_rounds = MOST_ROUNDS;
    else if (!by_time || option_given(arguments, "rounds"))
        settings->max_rounds = settings->rounds;
}

static void read_settings(const Arguments *arguments, Settings *settings) {
    settings->metric =
        metric_named(option_text(arguments, "metric", metric_name(settings->metric)));
    settings->budget = option_number(arguments, "budget", 0, MOST_SECONDS, settings->budget);
    settings->timeout =
        option_number(arguments, "timeout", LEAST_SECONDS, MOST_SECONDS, settings->timeout);
    settings->seed = option_integer(arguments, "seed", 1, INT32_MAX, settings->seed);
    settings->stack = option_text(arguments, "stack", settings->stack);
    settings->heap = option_text(arguments, "heap", settings->heap);
    read_rounds(arguments, settings);
}

static ProgramSelection read_selection(const Arguments *arguments) {
    ProgramSelection selection = {option_list(arguments, "programs"),
                                  .dialect = option_text(arguments, "dialect", NULL),
                                  .normalises = option_given(arguments, "normal-form")};
    Strings sizes = option_list(arguments, "sizes");
    for (size_t i = 0; i < sizes.count; i++) {
        int64_t size;
        if (!size_from_text(sizes.items[i], &size))
            fail_usage(arguments, "--sizes needs whole numbers, not `%s`", sizes.items[i]);
        vector_push(&selection.sizes, size);
    }
    selection.middle_size =
        option_given(arguments, "ablate") && arguments->operands.count == 0 && sizes.count == 0;
    return selection;
}

static void read_shard(const Arguments *arguments, PlanOptions *options) {
    const char *text = option_text(arguments, "shard", NULL);
    if (!text)
        return;
    Strings parts = strings_split(text, '/');
    if (parts.count != 2 || !size_from_text(parts.items[0], &options->shard) ||
        !size_from_text(parts.items[1], &options->shards) || options->shard < 1 ||
        options->shard > options->shards || options->shards > MOST_SHARDS)
        fail_usage(arguments, "--shard needs I/N with I from 1 to N, such as 2/4, not `%s`", text);
}

static PlanOptions read_plan_options(const Arguments *arguments) {
    static const char *const not_with_ablate[] = {"variants", "baseline", "against"};
    PlanOptions options = {
        .selection = read_selection(arguments),
        .variants = option_list(arguments, "variants"),
        .peer_files = option_list(arguments, "peers"),
        .baseline = option_text(arguments, "baseline", NULL),
        .ablate = option_text(arguments, "ablate", NULL),
        .against = option_text(arguments, "against", NULL),
    };
    read_shard(arguments, &options);
    for (size_t i = 0; options.ablate && i < LENGTH(not_with_ablate); i++)
        if (option_given(arguments, not_with_ablate[i]))
            fail_usage(arguments, "--ablate chooses what is compared, so it cannot go with --%s",
                       not_with_ablate[i]);
    return options;
}

static Plan *make_plan(const Arguments *arguments) {
    require_operands(arguments, 0, 1);
    PlanOptions options = read_plan_options(arguments);
    if (option_given(arguments, "resume") && !option_given(arguments, "output"))
        fail_usage(arguments, "--resume needs -o, the file to finish");
    bool named = arguments->operands.count > 0;
    const char *usual = options.selection.normalises ? "programs/suites/normal-forms.json"
                                                     : "programs/suites/quick.json";
    Suite *suite = suite_read(named ? arguments->operands.items[0] : path_shipped(usual));
    if (!named && options.selection.programs.count > 0)
        suite->name = "custom";
    read_settings(arguments, &suite->settings);
    if (suite->settings.metric == METRIC_INSTRUCTIONS)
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

static int conclude(const ResultsFile *file) {
    const Results *results = file->results;
    const Plan *plan = file->plan;
    bool output_taken = file_is_standard_output(file->path);
    FILE *tables = output_taken ? stderr : stdout;
    int verdict = 0;
    if (plan->rows.count == 0)
        progress_line("This shard has nothing to measure.");
    else if (results->against)
        verdict = gate_run(results->against, results, NULL);
    else if (results->ablated)
        table_print_ablation(results, tables);
    else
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

static int run_bench(const Arguments *arguments) {
    limits.heap_bytes += (size_t)2 << 30; // --heap is for the samples
    Strings ignored = sampler_clean_environment();
    if (ignored.count > 0)
        progress_line("Ignoring %s: every sample runs under the same heap policy.",
                      strings_join(&ignored, ", "));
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
    return conclude(file);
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
            {"variants", 'v', "A,B", "variants, .rules files, peers, or `all`"},
            {"programs", 'p', "P,Q", "programs of the suite, shipped names or files"},
            {"sizes", 0, "N,M", "the sizes of every program"},
            {"baseline", 0, "VARIANT", "what speedups are against (default classic)"},
            {"rounds", 0, "N", "take exactly this many rounds; with --budget, at least"},
            {"budget", 0, "SECONDS", "add rounds to a program and size for this long"},
            {"metric", 0, METRIC_CHOICES, "wall time, or instructions under callgrind"},
            {"timeout", 0, "SECONDS", "the limit on one sample"},
            {"seed", 0, "N", "of the order of the variants in each round"},
            {"ablate", 0, "VARIANT", "measure it without each of its rules in turn"},
            {"against", 0, "BINARY", "interleave another build, and judge this one against it"},
            {"shard", 0, "I/N", "measure one of N parts, for `merge`"},
            {"peers", 0, "FILE", "declare more peers"},
            DIALECT_OPTION,
            {"normal-form", 0, NULL, "time normalisation, and check it against X.nf.lam"},
            {"resume", 0, NULL, "finish the run that the output file holds"},
            {"output", 'o', "FILE", "the results (default: a new file in the user's cache)"},
            {0},
        },
    .example = "varelim bench -v c1,c2 -p fib-omega --sizes 24,28 -o results.json",
    .run = run_bench,
};
REGISTER_COMMAND(bench)
