#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <string.h>
#include <unistd.h>

#include "core/normal/canonical.h"
#include "core/normal/neutral.h"
#include "core/registry.h"
#include "core/runtime/primitives.h"
#include "core/syntax/effects.h"
#include "core/system/paths.h"
#include "harness/cli/input.h"
#include "harness/json/document.h"

// A term without a normal form may well loop in constant space.
enum { NORMAL_FORM_SECONDS = 10 };

// What the terms of a file share.
typedef struct {
    const Arguments *arguments;
    double seconds; // for each term
    bool normalises;
    bool up_to_eta;
    Variant *variant;
    Inputs inputs;
    int exit_code; // that a whole program has asked for
} Runner;

// Of one term.
typedef struct {
    Runner *runner;
    size_t position;
    void *code;    // once loaded
    Counts counts; // of the run alone
    const char *value;
    Text output; // with --json
    Outcome outcome;
    FailurePlace place;
} Run;

static const char *specification(const Arguments *arguments) {
    bool normalises = option_given(arguments, "normal-form");
    return option_text(arguments, "variant", normalises ? DEFAULT_NORMALISER : DEFAULT_VARIANT);
}

static void require_acceptance(const Runner *runner, const Input *input) {
    for (size_t i = 0; i < input->parts.count; i++) {
        const Written *part = &input->parts.items[i];
        const char *refusal = input_refusal(runner->variant, part->term, runner->normalises);
        bool may_be_effect = refusal && !variant_host(runner->variant) && !input->is_whole;
        const Term *effect = may_be_effect ? term_effect(part->term) : NULL;
        if (effect)
            fail_at(part->source, effect->offset, "%s", refusal);
        if (refusal)
            fail(STATUS_INPUT, "%s", refusal);
    }
}

static void open_and_read(Runner *runner) {
    const Arguments *arguments = runner->arguments;
    Variant *variant = runner->variant = variant_open(specification(arguments));
    if (option_given(arguments, "trace")) {
        if (!(variant->evaluator->features & FEATURE_TRACES_RUN))
            fail(STATUS_INPUT, "`%s` has no steps to trace; `smallstep` has", variant->name);
        variant->trace = option_given(arguments, "json") ? stderr : stdout;
    }
    runner->inputs = input_terms(arguments, FREE_REFUSED);
    runner->up_to_eta = runner->normalises && variant_uses_eta(variant);
    if (runner->up_to_eta)
        fprintf(stderr, "note: `%s` uses η, so normal forms are up to η, and printed η-reduced\n",
                variant->name);
}

static void normalise(Run *run, const Term *term) {
    const Runner *runner = run->runner;
    run->code = variant_load(runner->variant, neutral_term(term));
    counts = (Counts){0};
    const Term *form = neutral_read_back(variant_run(runner->variant, run->code));
    run->counts = counts;
    run->value = canonical_text(runner->up_to_eta ? eta_reduced(form) : form);
}

// Opening a variant may run the C compiler, so the first term's time limit covers that too.
static void load_and_run(void *data) {
    Run *run = data;
    Runner *runner = run->runner;
    if (!runner->variant)
        open_and_read(runner);
    const Input *input = &runner->inputs.items[run->position];
    require_acceptance(runner, input);
    counts_reset();
    if (runner->normalises) {
        normalise(run, input->term);
        return;
    }
    run->code = variant_load(runner->variant, input->term);
    counts = (Counts){0};
    Value value = variant_run(runner->variant, run->code);
    run->counts = counts;
    run->value = value_string(value);
    if (input->is_whole && is_integer(value))
        runner->exit_code = (int)as_integer(value);
}

static void add_count(json_t *statistics, const char *name, uint64_t count) {
    json_object_set_new(statistics, name, json_integer((json_int_t)count));
}

static json_t *gather_statistics(const Run *run) {
    Counts counted = run->value ? run->counts : counts;
    json_t *statistics = json_object();
    const Variant *variant = run->runner->variant;
    unsigned features = variant->evaluator->features;
    add_count(statistics, "code_size", variant_code_size(variant, run->code));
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

static void print_statistics(const Input *input, json_t *statistics) {
    const char *name;
    json_t *count;
    fflush(stdout);
    if (input->line)
        fprintf(stderr, "line: %zu\n", input->line);
    json_object_foreach(statistics, name, count)
        fprintf(stderr, "%s: %" JSON_INTEGER_FORMAT "\n", name, json_integer_value(count));
}

static json_t *place_json(const FailurePlace *place) {
    if (!place->source)
        return NULL;
    Position position = source_position(place->source, place->offset);
    return json_pack("{so sI sI}", "file", document_string(place->source->name), "line",
                     (json_int_t)position.line, "column", (json_int_t)position.column);
}

// Scheme can write any bytes.
static json_t *output_json(const Text *output) {
    json_t *valid = json_stringn(text_string(output), output->length);
    return valid ? valid : document_string(text_string(output));
}

static void print_json(const Run *run, const Input *input, json_t *statistics) {
    const Variant *variant = run->runner->variant;
    if (!variant) // a limit has ended its opening
        variant = variant_parse(specification(run->runner->arguments));
    json_t *line = input && input->line ? json_integer((json_int_t)input->line) : NULL;
    json_t *report = json_pack(
        "{so so* ss ss* ss* so* so sO*}", "variant", document_string(variant->name), "line", line,
        "status", status_name(run->outcome.status), "value", run->value, "message",
        run->value ? NULL : run->outcome.message, "place", place_json(&run->place), "output",
        output_json(&run->output), "counts", statistics);
    if (run->runner->up_to_eta)
        json_object_set_new(report, "up_to_eta", json_true());
    json_dumpf(report, stdout, 0);
    putchar('\n');
    json_decref(report);
}

// The reference evaluator does not go under abstractions, so its not failing means nothing.
static void explain_lack_of_form(Run *run) {
    Status status = run->outcome.status;
    Strategy strategy = run->runner->variant->evaluator->strategy;
    if (status == STATUS_ERROR && !run->place.source)
        run->place.report = "";
    else if (status == STATUS_ERROR || status == STATUS_TOO_LARGE)
        return;
    else if (strategy == STRATEGY_NEED || strategy == STRATEGY_NAME)
        run->place.report = "\nThe term may have no normal form.";
    else
        run->place.report = "\nThe term may have no normal form, or none that is reached by value: "
                            "try -v " DEFAULT_NORMALISER ".";
}

static Status run_term(Runner *runner, size_t position) {
    bool as_json = option_given(runner->arguments, "json");
    Run run = {runner, position, .place.report = ""};
    output_redirect(as_json ? &run.output : NULL);
    run.outcome = attempt_within(runner->seconds, load_and_run, &run);
    output_redirect(NULL);
    Status status = run.outcome.status;
    const Input *input = runner->inputs.count ? &runner->inputs.items[position] : NULL;
    if (status == STATUS_INPUT) {
        input_report_failure(input, &run.outcome, "");
        return status;
    }
    json_t *statistics =
        option_given(runner->arguments, "stats") && run.code ? gather_statistics(&run) : NULL;
    if (input && status == STATUS_ERROR)
        run.place = failure_locate(runner->variant, input->term, &input->parts, run.outcome.message,
                                   runner->seconds);
    if (run.code && runner->normalises && status != STATUS_OK)
        explain_lack_of_form(&run);
    if (as_json)
        print_json(&run, input, statistics);
    else if (run.value && input && !input->is_whole)
        puts(run.value);
    else if (input && input->line)
        printf("<%s>\n", status_name(status));
    if (input && statistics)
        print_statistics(input, statistics);
    json_decref(statistics);
    if (status != STATUS_OK)
        input_report_failure(input, &run.outcome, run.place.report);
    return status;
}

static int run_program(const Arguments *arguments) {
    if (option_given(arguments, "stats") && !counts_enabled) {
        execv(path_counting_executable(), arguments->words);
        fail(STATUS_INPUT, "--stats needs %s: %s", path_counting_executable(), strerror(errno));
    }
    Runner runner = {arguments, option_number(arguments, "timeout", 0.001, 1e7, 0),
                     option_given(arguments, "normal-form")};
    if (runner.normalises && !option_given(arguments, "timeout")) {
        open_and_read(&runner); // a limit that nobody chose must not stop the C compiler
        runner.seconds = NORMAL_FORM_SECONDS;
    }
    Status first_failure = STATUS_OK;
    for (size_t i = 0; i == 0 || i < runner.inputs.count; i++) {
        Status status = run_term(&runner, i);
        if (status == STATUS_INPUT)
            return status_exit_code(status);
        if (first_failure == STATUS_OK)
            first_failure = status;
    }
    return first_failure == STATUS_OK ? runner.exit_code : status_exit_code(first_failure);
}

static const Command run = {
    .name = "run",
    .rank = 20,
    .operands = "PROGRAM [ARG...]",
    .summary = "run a program and print its value",
    .description = "PROGRAM is a file, a shipped name, `-` for standard input, or -e EXPR.\n"
                   "Each ARG is an expression that the program is applied to. A lambda-n-ways\n"
                   "file with a term on each line gives a result on each line.\n"
                   "A Scheme program (.scm, .ss or .sc) prints only what it displays, and has\n"
                   "standard input, and the ARGs as its command line.\n"
                   "With --normal-form the default variant is sestoft, and the timeout 10 s.",
    .options =
        (const Option[]){
            VARIANT_OPTION,
            EXPRESSION_OPTION,
            DIALECT_OPTION,
            {"normal-form", 0, NULL, "print the beta-normal form of a pure term"},
            {"stats", 0, NULL, "print counts to standard error"},
            {"json", 0, NULL, "print the status, value and output as JSON"},
            {"trace", 0, NULL, "show each step (for smallstep)"},
            {"timeout", 0, "SECONDS", "give up on a term after this long, compiling included"},
            {0},
        },
    .example = "varelim run -v c1:pre=off --stats fib-omega 20",
    .run = run_program,
};
REGISTER_COMMAND(run)
