// A host's sample driver is started as
//
//     DRIVER REPORT OUTPUT never|if-function|always SIZE HEAP_BYTES <code
//
// It makes the file REPORT as soon as it has its stack and heap. In the end the first line has a
// status and, after a good run with a size, the numbers of HostedRun from load_ns to version. The
// rest is the value or the message. The program prints to OUTPUT, so that nothing that the host
// says can pass for its output.
#include "harness/emit/hosted.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/runtime/object.h"
#include "core/runtime/primitives.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "core/system/process.h"
#include "harness/emit/toolchain.h"
#include "harness/emit/words.h"

static const Language *language_of(const Variant *variant) {
    return language_named(variant_host(variant));
}

const char *hosted_absence(const Variant *variant) {
    return variant_host(variant) ? toolchain_absence(language_of(variant)) : NULL;
}

static const char *build(const Emission *emission) {
    return toolchain_build(emission->language, emission_sampler(emission));
}

void hosted_prepare(const Variant *variant) {
    build(emission_new(language_of(variant), variant, NULL, true));
}

// The first few lines that the host wrote, as one.
static const char *complaint(const Finished *finished) {
    enum { MOST_LINES = 2 };
    Strings lines = strings_split(string_format("%s\n%s", finished->out, finished->err), '\n');
    Strings kept = {0};
    for (size_t i = 0; i < lines.count && kept.count < MOST_LINES; i++)
        if (*lines.items[i])
            vector_push(&kept, string_format("%.200s", lines.items[i]));
    return kept.count > 0 ? strings_join(&kept, ": ")
                          : string_format("it %s", process_describe(finished));
}

static const char *size_text(size_t bytes) {
    char text[32];
    limits_describe_bytes(bytes, text);
    return string_format("%s", text);
}

// A host that dies says nothing about the program or the variant.
static HostedRun read_report(const char *path, const Finished *finished, const char *host) {
    if (!path_exists(path))
        fail(STATUS_INPUT, HOST_NOT_STARTED " %s with a --stack of %s and a --heap of %s: %s", host,
             size_text(limits.stack_bytes), size_text(limits.heap_bytes), complaint(finished));
    const char *report = file_bytes(path, NULL);
    const char *text = strchr(report, '\n');
    Status status;
    if (!process_succeeded(finished) || !text ||
        !status_from_name(string_copy(report, strcspn(report, " \n")), &status))
        fail(STATUS_INPUT, "the host %s ended without an answer: %s", host, complaint(finished));
    if (status == STATUS_DEPTH)
        fail(status, "recursion too deep: the stack of %s is full (--stack sets its size)",
             size_text(limits.stack_bytes));
    if (status == STATUS_MEMORY)
        fail(status, "out of memory: the heap of %s is full (--heap sets its size)",
             size_text(limits.heap_bytes));
    if (status != STATUS_OK)
        fail(status, "%s", text + 1);
    HostedRun run = {string_format("%s", text + 1), .peak_bytes = finished->peak_bytes};
    int64_t *figures[] = {&run.load_ns,       &run.run_ns,        &run.cpu_ns,
                          &run.collections,   &run.collection_ns, &run.bytes_allocated,
                          &run.nursery_bytes, &run.version};
    Strings words = strings_split(string_copy(report, (size_t)(text - report)), ' ');
    for (size_t i = 0; i < LENGTH(figures) && i + 1 < words.count; i++)
        *figures[i] = strtoll(words.items[i + 1], NULL, 10);
    return run;
}

// In the scratch folder, which forked workers share. The driver runs there, so that a host that
// crashes leaves no file behind.
static const char *own_file(const char *role) {
    return string_format("%s-%d", role, (int)getpid());
}

HostedRun hosted_run(const void *code, TakesSize takes_size, int64_t size, const char *output) {
    static const char *const takes[] = {"never", "if-function", "always"};
    const Emission *emission = code;
    const char *report = file_beside(process_scratch_folder(), own_file("report"));
    Strings parts[] = {
        emission->language->start(build(emission)),
        WORDS(own_file("report"), output, takes[takes_size], string_format("%" PRId64, size),
              string_format("%zu", limits.heap_bytes)),
    };
    Launch launch = {.input = string_format("%s\n%s", text_string(&emission->code),
                                            strings_join(&emission->earlier, "\n")),
                     .directory = process_scratch_folder(),
                     .seconds = limits_seconds_left(),
                     .environment = WORDS(HOST_LOCALE),
                     .accounted = takes_size != SIZE_NEVER};
    for (size_t i = 0; i < LENGTH(parts); i++)
        for (size_t j = 0; j < parts[i].count; j++)
            vector_push(&launch.words, parts[i].items[j]);
    unlink(report);
    limits_hold();
    Finished finished = process_run(&launch);
    limits_release();
    return read_report(report, &finished, emission->language->name);
}

static Value call_stranded(Value self, Value argument) {
    (void)self;
    (void)argument;
    fail(STATUS_INPUT, "a function that another host has returned cannot be applied");
}

// All that comes back from a host is how its value prints.
typedef struct {
    const Kind *kind;
    const char *text;
} Printed;

static void print_printed(Printing *printing, Value value, bool as_operand) {
    (void)as_operand;
    text_add(printing_text(printing), ((const Printed *)as_object(value))->text);
}

static Value value_printed_as(const char *text) {
    static const Closure stranded = {call_stranded};
    static const Kind printed_kind = {"a value of another host", print_printed};
    return string_equal(text, value_string((Value)&stranded))
               ? (Value)&stranded
               : make_object(NEW(Printed, &printed_kind, text));
}

typedef struct {
    const void *code;
    const char *value;
} Visit;

static void visit_host(void *data) {
    Visit *visit = data;
    visit->value = hosted_run(visit->code, SIZE_NEVER, 0, own_file("output")).value;
}

// The whole lines that the program printed go where `print` does, however it ended.
static Value run(void *code) {
    if (counts_enabled)
        fail(STATUS_INPUT, "only C counts a run; `bench` records what another host allocates");
    const char *path = file_beside(process_scratch_folder(), own_file("output"));
    unlink(path);
    Visit visit = {code};
    Outcome outcome = attempt(visit_host, &visit);
    Text output = {0};
    output.bytes = (char *)file_bytes(path, &output.length);
    while (output.length > 0 && output.bytes[output.length - 1] != '\n')
        output.length--;
    output_write(&output);
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
    return value_printed_as(visit.value);
}

static const char *refusal(const Variant *variant, const Term *term) {
    return constants_refusal(language_of(variant), purify(term, variant->evaluator->native));
}

static void *load(const Term *term, const Variant *variant) {
    return emission_new(language_of(variant), variant, term, true);
}

static void print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    const Emission *emission = code;
    if (emission->tree)
        expr_write(out, emission->tree);
    else
        term_print(out, emission->term);
}

// As in C: the leaves of a tree, or the nodes of a term.
static size_t size(const void *code) {
    const Emission *emission = code;
    return emission->tree ? ((size_t)emission->tree->size + 1) / 2 : term_size(emission->term);
}

__attribute__((constructor)) static void register_hosts(void) {
    static const Evaluator runner = {.load = load, .run = run, .print = print, .size = size};
    registry_set_host_runner(&runner, refusal);
}
