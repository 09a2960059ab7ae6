// A host's sample driver is started as
//
//     DRIVER REPORT never|if-function|always SIZE HEAP_BYTES <code >output
//
// The first line of the file REPORT has a status and, after a good run with a size, the numbers of
// HostedRun from load_ns to version. The rest is the value or the message.
#include "harness/emit/hosted.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/runtime/primitives.h"
#include "core/system/files.h"
#include "core/system/process.h"
#include "harness/emit/toolchain.h"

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

static HostedRun read_report(const char *report, const Finished *finished, const char *host) {
    const char *text = strchr(report, '\n');
    Status status;
    if (!process_succeeded(finished) || !text ||
        !status_from_name(string_copy(report, strcspn(report, " \n")), &status))
        fail(STATUS_ERROR, "the host %s %s", host, process_describe(finished));
    if (status == STATUS_DEPTH || status == STATUS_MEMORY)
        fail(status, "%s (--%s sets its size)", text + 1,
             status == STATUS_DEPTH ? "stack" : "heap");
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

HostedRun hosted_run(const void *code, TakesSize takes_size, int64_t size, const char *output) {
    static const char *const takes[] = {"never", "if-function", "always"};
    const Emission *emission = code;
    const char *report = file_beside(process_scratch_folder(), "report");
    Strings parts[] = {
        WORDS("sh", "-c", "exec \"$@\" >\"$0\"", output),
        emission->language->start(build(emission)),
        WORDS(report, takes[takes_size], string_format("%" PRId64, size),
              string_format("%zu", limits.heap_bytes)),
    };
    Launch launch = {
        .input = text_string(&emission->code), .seconds = limits_seconds_left(), .accounted = true};
    for (size_t i = 0; i < LENGTH(parts); i++)
        for (size_t j = 0; j < parts[i].count; j++)
            vector_push(&launch.words, parts[i].items[j]);
    unlink(report);
    limits_hold();
    Finished finished = process_run(&launch);
    limits_release();
    return read_report(file_bytes(report, NULL), &finished, emission->language->name);
}

static Value call_stranded(Value self, Value argument) {
    (void)self;
    (void)argument;
    fail(STATUS_INPUT, "a function that another host has returned cannot be applied");
}

// The inverse of value_print. It leaves `*text` after the value.
static Value read_value(const char **text) {
    static const Closure stranded = {call_stranded};
    const char *start = *text;
    if (*start != '[') {
        *text += strcspn(start, ",]\n");
        return *start == '<'                    ? (Value)&stranded
               : *start == 't' || *start == 'f' ? make_boolean(*start == 't')
                                                : make_integer(strtoll(start, NULL, 10));
    }
    Value list = VALUE_NIL;
    Value *end = &list;
    for (++*text; **text && **text != ']'; *text += strspn(*text, ", \n")) {
        *end = make_pair(read_value(text), VALUE_NIL);
        end = &as_pair(*end)->tail;
    }
    *text += **text == ']';
    return list;
}

typedef struct {
    const void *code;
    const char *output;
    const char *value;
} Visit;

static void visit_host(void *data) {
    Visit *visit = data;
    visit->value = hosted_run(visit->code, SIZE_NEVER, 0, visit->output).value;
}

// What the program printed is printed again here, however it ended, and so goes where `print` does.
static Value run(void *code) {
    if (counts_enabled)
        fail(STATUS_INPUT, "only C counts a run; `bench` records what another host allocates");
    Visit visit = {code, file_beside(process_scratch_folder(), "output")};
    unlink(visit.output);
    Outcome outcome = attempt(visit_host, &visit);
    for (const char *line = file_bytes(visit.output, NULL); strchr(line, '\n'); line++)
        primitive_print(read_value(&line));
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
    return read_value(&visit.value);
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
    registry_set_host_runner(&runner);
}
