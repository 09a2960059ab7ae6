// One sample, in a process of its own. harness/sample/protocol.h is the contract.
#include <alloca.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "core/front/program.h"
#include "core/library/scheme/world.h"
#include "core/normal/neutral.h"
#include "core/registry.h"
#include "core/runtime/primitives.h"
#include "core/support/random.h"
#include "core/system/build_info.h"
#include "core/system/files.h"
#include "core/system/native.h"
#include "core/system/paths.h"
#include "core/system/relink.h"
#include "harness/cli/input.h"
#include "harness/emit/hosted.h"
#include "harness/prove/soundness.h"
#include "harness/sample/protocol.h"

enum { PAGE_BYTES = 4096 };

typedef struct {
    const Arguments *arguments;
    uint64_t layout; // or 0
    Task task;
    Reply reply;
    const Variant *variant;
    Dialect dialect;
    void *code;
    Value answer;
    Text output; // of a whole program
    const Term *normal_form;
} Sample;

static int64_t nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static const char *operand(const Sample *sample, size_t position) {
    require_operands(sample->arguments, position + 1, SIZE_MAX);
    return sample->arguments->operands.items[position];
}

static void describe_build(Sample *sample) {
    sample->reply.build = (Build){
        .id = file_hash("/proc/self/exe"),
        .version = build_info.version,
        .commit = build_info.commit,
        .commit_date = build_info.commit_date,
        .compiler = build_info.compiler,
        .flags = without_folders(build_info.flags),
        .heap_policy = heap_policy(),
    };
    sample->reply.counting_executable = path_counting_executable();
}

static void link_again(Sample *sample) {
    relink_executable(strtoull(operand(sample, 1), NULL, 10), operand(sample, 2));
}

static bool is_registered(const Evaluator *evaluator) {
    Evaluators registered = registry_evaluators();
    for (size_t i = 0; i < registered.count; i++)
        if (registered.items[i] == evaluator)
            return true;
    return false;
}

// Of the rules as expanded, so that it covers the files included.
static const char *hash_of_file(const Variant *variant) {
    if (is_registered(variant->evaluator) || !variant_has_rules(variant))
        return NULL;
    Text rules = {0};
    variant_print_rules(&rules, variant);
    return content_hash(text_string(&rules), rules.length);
}

static Strings declarations(const Variant *variant, bool only_fired) {
    Strings names = {0};
    RuleOutlines rules =
        variant_has_rules(variant) ? variant_rules(variant).rules : (RuleOutlines){0};
    for (size_t i = 0; i < rules.count; i++) {
        const RuleOutline *rule = rules.items[i];
        if ((!only_fired || tally_named("rule", rule->name)->count > 0) &&
            strings_find(&names, rule->declaration) < 0)
            vector_push(&names, rule->declaration);
    }
    return names;
}

static void describe_variant(Sample *sample) {
    const Variant *variant = sample->variant = variant_open(operand(sample, 1));
    sample->reply.name = variant->name;
    sample->reply.absence = hosted_absence(variant);
    if (variant_host(variant) && !sample->reply.absence)
        hosted_prepare(variant);
    sample->reply.rules = declarations(variant, false);
    for (const Modifier *modifier = variant->evaluator->modifiers; modifier && modifier->key;
         modifier++) {
        Strings values = strings_split(modifier->values ? modifier->values : "", '|');
        bool is_pre_eval = variant_has_rules(variant) && string_equal(modifier->key, "pre");
        const char *setting = is_pre_eval ? variant_rules(variant).pre_eval
                                          : variant_modifier(variant, modifier->key, "");
        if (strings_find(&values, "off") >= 0 && !string_equal(setting, "off"))
            vector_push(&sample->reply.switches, modifier->key);
    }
}

static void prove_variant(Sample *sample) {
    bool well_typed = string_equal(operand(sample, 0), "prove-well-typed");
    sample->reply.soundness = soundness_name(soundness_assuming(
        variant_parse(operand(sample, 1)), well_typed, &sample->reply.needs_types));
}

static void add_count(Sample *sample, const char *name, uint64_t value) {
    vector_push(&sample->reply.counts, NEW(NamedCount, name, (int64_t)value));
}

// The variant is open by now, since its path may be relative.
static const Source *read_in_place(const Sample *sample) {
    const Source *source = source_read("-");
    const char *folder = option_text(sample->arguments, "folder", NULL);
    if (folder && chdir(folder) != 0)
        fail(STATUS_INPUT, "cannot run the program in %s: %s", folder, strerror(errno));
    const char *name = option_text(sample->arguments, "file", source->name);
    vector_push(&scheme_world.command_line, name);
    return NEW(Source, name, source->text, source->length);
}

static void load(Sample *sample) {
    sample->variant = variant_open(operand(sample, 1));
    sample->dialect = dialect_named(operand(sample, 2));
    const Term *program = program_parse(read_in_place(sample), sample->dialect);
    const char *refusal = input_refusal(sample->variant, program, sample->task != TASK_VALUE);
    if (refusal)
        fail(STATUS_SKIPPED, "%s", refusal);
    if (dialect_is_whole_program(sample->dialect) && variant_host(sample->variant))
        fail(STATUS_SKIPPED, "a whole program is measured in C only");
    if (sample->task != TASK_VALUE)
        program = neutral_term(program);
    int64_t start = nanoseconds(CLOCK_MONOTONIC);
    sample->code = variant_load(sample->variant, program);
    sample->reply.load_ns = nanoseconds(CLOCK_MONOTONIC) - start;
    sample->reply.again = sample->layout && native_has_compiled();
    add_count(sample, "code_size", variant_code_size(sample->variant, sample->code));
}

static void load_only(Sample *sample) {
    load(sample);
    sample->reply.rules = declarations(sample->variant, true);
}

// RUN_PHASE. It stores its result so that it ends in no tail call, and callgrind sees it return.
// The terms of other people's collections take no size, unless they are functions, and the value
// of a whole program never is one.
__attribute__((noinline)) void sample_run_phase(Sample *sample, Value size);
void sample_run_phase(Sample *sample, Value size) {
    Value program = variant_run(sample->variant, sample->code);
    bool takes_size = sample->dialect == DIALECT_VARELIM || is_function(program);
    sample->answer = takes_size ? apply(program, size) : program;
}

// Its name starts with RUN_PHASE, so callgrind counts it too.
__attribute__((noinline)) void sample_run_phase_to_normal_form(Sample *sample, Value size);
void sample_run_phase_to_normal_form(Sample *sample, Value size) {
    Value value = variant_run(sample->variant, sample->code);
    sample->normal_form =
        neutral_read_back(sample->task == TASK_APPLIED_NORMAL_FORM ? apply(value, size) : value);
}

static void add_answer(Sample *sample) {
    Answer answer =
        sample->task == TASK_VALUE
            ? (Answer){answer_of_run(dialect_is_whole_program(sample->dialect), sample->answer,
                                     &sample->output)}
            : answer_of_normal_form(sample->normal_form, variant_uses_eta(sample->variant));
    sample->reply.answer = answer.text;
    sample->reply.eta_reduced = answer.eta_reduced;
    sample->reply.up_to_eta = answer.up_to_eta;
}

// Unlike getrusage, this leaves out the parent's memory before exec.
static int64_t peak_bytes(void) {
    static const char label[] = "VmHWM:";
    const char *line = strstr(file_bytes("/proc/self/status", NULL), label);
    return line ? strtoll(line + strlen(label), NULL, 10) * 1024 : 0;
}

// The transitions of these are reductions, which compare from one translation to another.
static bool reduces_a_graph(const Evaluator *evaluator) {
    return evaluator->strategy == STRATEGY_NEED && string_equal(evaluator->family, "elimination");
}

static void add_run_counts(Sample *sample, Counts counted) {
    unsigned features = sample->variant->evaluator->features;
    add_count(sample, "applications", counted.applications);
    add_count(sample, "bytes_allocated", counted.bytes_allocated);
    if (features & FEATURE_COUNTS_BETA)
        add_count(sample, "beta", counted.beta);
    if (features & FEATURE_COUNTS_TRANSITIONS)
        add_count(sample, "transitions", counted.transitions);
    if (reduces_a_graph(sample->variant->evaluator))
        add_count(sample, "reductions", counted.transitions);
    for (size_t i = 0; i < tally_all()->count; i++) {
        const Tally *tally = tally_all()->items[i];
        if (tally->count > 0)
            vector_push(&sample->reply.details,
                        NEW(NamedCount, string_format("%s %s", tally->group, tally->name),
                            (int64_t)tally->count));
    }
}

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's names for the executable's code.
extern const volatile char __executable_start[], etext[];

// A variant whose code is spread over many pages would otherwise pay for mapping them, which on a
// short sample outweighs its work.
static __attribute__((no_sanitize("address"))) void touch_code(void) {
    for (const volatile char *page = __executable_start; page < etext; page += PAGE_BYTES)
        (void)*page;
}

// The host times itself, under settings that are recorded among the counts.
static void run_in_host(Sample *sample, int64_t size) {
    if (hosted_absence(sample->variant))
        fail(STATUS_SKIPPED, "%s", hosted_absence(sample->variant));
    TakesSize takes_size = sample->dialect == DIALECT_VARELIM ? SIZE_ALWAYS : SIZE_IF_FUNCTION;
    HostedRun run = hosted_run(sample->code, takes_size, size, "/dev/null");
    Reply *reply = &sample->reply;
    reply->load_ns += run.load_ns;
    reply->run_ns = run.run_ns > 0 ? run.run_ns : 1;
    reply->cpu_ns = run.cpu_ns;
    reply->collections = run.collections;
    reply->collection_ns = run.collection_ns;
    reply->peak_bytes = run.peak_bytes;
    reply->answer = answer_abridged(run.value);
    add_count(sample, "bytes_allocated", (uint64_t)run.bytes_allocated);
    add_count(sample, "host_version", (uint64_t)run.version);
    add_count(sample, "nursery_bytes", (uint64_t)run.nursery_bytes);
    add_count(sample, "heap_limit_bytes", limits.heap_bytes);
    add_count(sample, "stack_limit_bytes", limits.stack_bytes);
}

static __attribute__((noinline)) void load_and_run(Sample *sample) {
    Value size = make_integer(strtoll(operand(sample, 3), NULL, 10));
    load(sample);
    if (sample->reply.again)
        return;
    if (variant_host(sample->variant)) {
        run_in_host(sample, as_integer(size));
        return;
    }
    if (dialect_is_whole_program(sample->dialect))
        output_redirect(&sample->output);
    heap_warm_up();
    touch_code();
    counts = (Counts){0};
    HeapUsage before = heap_usage();
    int64_t cpu_start = nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
    int64_t start = nanoseconds(CLOCK_MONOTONIC);
    if (sample->task == TASK_VALUE)
        sample_run_phase(sample, size);
    else
        sample_run_phase_to_normal_form(sample, size);
    int64_t elapsed = nanoseconds(CLOCK_MONOTONIC) - start;
    Reply *reply = &sample->reply;
    reply->cpu_ns = nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - cpu_start;
    reply->run_ns = elapsed > 0 ? elapsed : 1;
    HeapUsage after = heap_usage();
    reply->collections = (int64_t)(after.collections - before.collections);
    reply->collection_ns = (int64_t)(after.collection_ns - before.collection_ns);
    if (counts_enabled)
        add_run_counts(sample, counts);
    reply->peak_bytes = peak_bytes();
    add_answer(sample);
}

// The system varies the page of the stack, and a layout the place in that page.
static void run_lower_on_stack(Sample *sample) {
    size_t depth = sample->layout ? random_below(&(Random){sample->layout}, PAGE_BYTES) : 0;
    char *volatile gap = alloca(depth + 1);
    load_and_run(sample);
    (void)gap;
}

static void act(void *data) {
    static const struct {
        const char *name;
        void (*perform)(Sample *sample);
    } actions[] = {
        {"build", describe_build},           {"open", describe_variant}, {"load", load_only},
        {"run", run_lower_on_stack},         {"link", link_again},       {"prove", prove_variant},
        {"prove-well-typed", prove_variant},
    };
    Sample *sample = data;
    size_t chosen = 0;
    while (!string_equal(actions[chosen].name, operand(sample, 0)))
        if (++chosen == LENGTH(actions))
            fail(STATUS_INPUT, "unknown action `%s`", operand(sample, 0));
    actions[chosen].perform(sample);
    if (sample->variant)
        sample->reply.variant_hash = hash_of_file(sample->variant);
}

// What the program prints goes nowhere; the reply takes the place of standard output.
static int take_sample(const Arguments *arguments) {
    int channel = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (channel < 0 || !freopen("/dev/null", "w", stdout))
        fail(STATUS_INPUT, "cannot set standard output aside: %s", strerror(errno));
    Sample sample = {arguments, (uint64_t)option_integer(arguments, "layout", 1, LONG_MAX, 0)};
    const char *form = option_text(arguments, "normal-form", NULL);
    if (form)
        sample.task = string_equal(form, "term") ? TASK_NORMAL_FORM : TASK_APPLIED_NORMAL_FORM;
    native_choose_layout(sample.layout);
    size_t heap_limit = limits.heap_bytes;
    Outcome outcome = attempt(act, &sample);
    limits.heap_bytes = heap_limit + ((size_t)1 << 40); // a full heap must leave room to say so
    sample.reply.status = outcome.status;
    sample.reply.message = outcome.status == STATUS_OK ? NULL : outcome.message;
    sample.reply.located = outcome.located;
    return dprintf(channel, "%s", reply_print(&sample.reply)) < 0;
}

static const Command sample = {
    .name = "sample",
    .operands = "ACTION [VARIANT [DIALECT [SIZE]]]",
    .summary = "take one sample for `bench`",
    .options = (const Option[]){{"layout", 0, "N", "the layout that this was linked in"},
                                {"normal-form", 0, "term|applied", "what to give the form of"},
                                {"file", 0, "PATH", "where a whole program comes from"},
                                {"folder", 0, "PATH", "where it runs"},
                                {0}},
    .example = "varelim sample run c2 varelim 20 <fib-omega.lam",
    .run = take_sample,
};
REGISTER_COMMAND(sample)
