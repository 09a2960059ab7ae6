#include "harness/cli/bench_options.h"

#include "core/embed/extension.h"
#include "core/system/paths.h"
#include "harness/cli/gate_options.h"
#include "harness/measure/progress.h"

// With fewer, an exact test that is corrected for some thirty cells can never be significant.
enum { LEAST_ROUNDS_AGAINST = 12, MOST_SHARDS = 100000 };

void bench_clean_environment(void) {
    limits.heap_bytes += (size_t)2 << 30; // --heap is for the samples
    Strings ignored = sampler_clean_environment();
    if (ignored.count > 0)
        progress_line("Ignoring %s: every sample runs under the same heap policy.",
                      strings_join(&ignored, ", "));
}

static bool gates_a_time(const Arguments *arguments) {
    Resources gated = gate_options_of(arguments).resources;
    for (size_t i = 0; i < gated.count; i++)
        if (gated.items[i]->is_time)
            return true;
    return false;
}

static void read_rounds(const Arguments *arguments, Settings *settings, bool interleaved) {
    bool by_time = settings->metric == METRIC_TIME;
    if (!by_time)
        settings->rounds = gates_a_time(arguments) ? LEAST_ROUNDS_FOR_INTERVAL : 1;
    else if (interleaved && settings->rounds < LEAST_ROUNDS_AGAINST)
        settings->rounds = LEAST_ROUNDS_AGAINST;
    settings->rounds = option_integer(arguments, "rounds", 1, MOST_ROUNDS, settings->rounds);
    if (option_given(arguments, "budget"))
        settings->max_rounds = MOST_ROUNDS;
    else if (!by_time || option_given(arguments, "rounds"))
        settings->max_rounds = settings->rounds;
}

Settings bench_settings(const Arguments *arguments, Settings settings, Metric metric,
                        bool interleaved) {
    settings.metric = metric;
    settings.budget = option_number(arguments, "budget", 0, MOST_SECONDS, settings.budget);
    settings.timeout =
        option_number(arguments, "timeout", LEAST_SECONDS, MOST_SECONDS, settings.timeout);
    settings.seed = option_integer(arguments, "seed", 1, INT32_MAX, settings.seed);
    settings.stack = option_text(arguments, "stack", settings.stack);
    settings.heap = option_text(arguments, "heap", settings.heap);
    read_rounds(arguments, &settings, interleaved);
    return settings;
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

PlanOptions bench_plan_options(const Arguments *arguments) {
    static const char *const not_with_ablate[] = {"variants", "baseline", "against"};
    PlanOptions options = {
        .selection = read_selection(arguments),
        .variants = option_list(arguments, "variants"),
        .well_typed = option_given(arguments, "well-typed"),
        .peer_files = option_list(arguments, "peers"),
        .baseline = option_text(arguments, "baseline", NULL),
        .ablate = option_text(arguments, "ablate", NULL),
        .against = option_text(arguments, "against", NULL),
        .machine = option_text(arguments, "machine", NULL),
    };
    if (options.machine && !*options.machine)
        fail_usage(arguments, "--machine needs a name");
    read_shard(arguments, &options);
    for (size_t i = 0; options.ablate && i < LENGTH(not_with_ablate); i++)
        if (option_given(arguments, not_with_ablate[i]))
            fail_usage(arguments, "--ablate chooses what is compared, so it cannot go with --%s",
                       not_with_ablate[i]);
    return options;
}

Suite *bench_suite(const char *named, const char *usual, const PlanOptions *options) {
    if (named) {
        Suite *suite = suite_read(named);
        if (suite->load)
            extension_load(*suite->load == '/'
                               ? suite->load
                               : string_format("%s/%s", suite->folder, suite->load));
        return suite;
    }
    Suite *suite = suite_read(path_shipped(string_format(
        "programs/suites/%s.json", options->selection.normalises ? "normal-forms" : usual)));
    if (options->selection.programs.count > 0)
        suite->name = "custom";
    return suite;
}
