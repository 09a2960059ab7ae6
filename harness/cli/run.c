#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <string.h>
#include <unistd.h>

#include "core/registry.h"
#include "core/runtime/primitives.h"
#include "core/system/paths.h"
#include "harness/cli/input.h"

typedef struct {
    const Arguments *arguments;
    Variant *variant;
    void *code;    // once loaded
    Counts counts; // of the run alone
    const char *value;
} Run;

static void load_and_run(void *data) {
    Run *run = data;
    run->code = variant_load(run->variant, input_program(run->arguments));
    counts = (Counts){0};
    Value value = variant_run(run->variant, run->code);
    run->counts = counts;
    run->value = value_string(value);
}

static void add_count(json_t *statistics, const char *name, uint64_t count) {
    json_object_set_new(statistics, name, json_integer((json_int_t)count));
}

static json_t *gather_statistics(const Run *run) {
    Counts counted = run->value ? run->counts : counts;
    json_t *statistics = json_object();
    unsigned features = run->variant->evaluator->features;
    add_count(statistics, "code_size", variant_code_size(run->variant, run->code));
    add_count(statistics, "applications", counted.applications);
    add_count(statistics, "bytes_allocated", counted.bytes_allocated);
    if (features & FEATURE_COUNTS_BETA)
        add_count(statistics, "beta", counted.beta);
    if (features & FEATURE_COUNTS_TRANSITIONS)
        add_count(statistics, "transitions", counted.transitions);
    for (size_t i = 0; i < tally_all()->count; i++) {
        const Tally *tally = tally_all()->items[i];
        if (tally->count > 0)
            add_count(statistics, string_format("%s %s", tally->group, tally->name), tally->count);
    }
    return statistics;
}

static void print_statistics(json_t *statistics) {
    const char *name;
    json_t *count;
    fflush(stdout);
    json_object_foreach(statistics, name, count)
        fprintf(stderr, "%s: %" JSON_INTEGER_FORMAT "\n", name, json_integer_value(count));
}

static void print_json(const Run *run, const Outcome *outcome, const Text *output,
                       json_t *statistics) {
    // A file's name need not be UTF-8, and JSON must be.
    const char *name = source_from_string("", run->variant->name)->text;
    json_t *report =
        json_pack("{ss ss ss* ss* ss sO*}", "variant", name, "status", status_name(outcome->status),
                  "value", run->value, "message", run->value ? NULL : outcome->message, "output",
                  text_string(output), "counts", statistics);
    json_dumpf(report, stdout, 0);
    putchar('\n');
    json_decref(report);
}

static int run_program(const Arguments *arguments) {
    if (option_given(arguments, "stats") && !counts_enabled) {
        execv(path_counting_executable(), arguments->words);
        fail(STATUS_INPUT, "--stats needs %s: %s", path_counting_executable(), strerror(errno));
    }
    double seconds = option_number(arguments, "timeout", 0.001, 1e7, 0);
    bool as_json = option_given(arguments, "json");
    Run run = {arguments,
               .variant = variant_open(option_text(arguments, "variant", DEFAULT_VARIANT))};
    if (option_given(arguments, "trace")) {
        if (!(run.variant->evaluator->features & FEATURE_TRACES_RUN))
            fail(STATUS_INPUT, "`%s` has no steps to trace; `smallstep` has", run.variant->name);
        run.variant->trace = as_json ? stderr : stdout;
    }
    Text output = {0};
    output_redirect(as_json ? &output : NULL);
    Outcome outcome = attempt_within(seconds, load_and_run, &run);
    output_redirect(NULL);
    if (outcome.status == STATUS_INPUT)
        fail_with(&outcome);

    json_t *statistics =
        option_given(arguments, "stats") && run.code ? gather_statistics(&run) : NULL;
    if (as_json)
        print_json(&run, &outcome, &output, statistics);
    else if (run.value)
        puts(run.value);
    if (statistics)
        print_statistics(statistics);
    json_decref(statistics);
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
    return 0;
}

static const Command run = {
    .name = "run",
    .rank = 20,
    .operands = "PROGRAM [ARG...]",
    .summary = "run a program and print its value",
    .description = "PROGRAM is a file, a shipped name, `-` for standard input, or -e EXPR.\n"
                   "Each ARG is an expression that the program is applied to.",
    .options =
        (const Option[]){
            VARIANT_OPTION,
            EXPRESSION_OPTION,
            DIALECT_OPTION,
            {"stats", 0, NULL, "print counts to standard error"},
            {"json", 0, NULL, "print the status, value and output as JSON"},
            {"trace", 0, NULL, "show each step (for smallstep)"},
            {"timeout", 0, "SECONDS", "give up after this long"},
            {0},
        },
    .example = "varelim run -v c1:pre=off --stats fib-omega 20",
    .run = run_program,
};
REGISTER_COMMAND(run)
