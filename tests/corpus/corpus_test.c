// Runs every file of this folder on every mode of every evaluator.
#include <alloca.h>
#include <signal.h>
#include <unistd.h>

#include "core/base/stack.h"
#include "core/rules/verify/verify.h"
#include "core/runtime/primitives.h"
#include "harness/check/subject.h"
#include "tests/corpus/case.h"
#include "tests/corpus/modes.h"
#include "tests/support/support.h"

enum { SECONDS_FOR_A_CASE = 120, SMALL_STACK_BYTES = 1 << 20 };

// Expected sizes of a translation, in nodes, past which it is made only once, and never.
enum { COSTLY_NODES = 30000, PROHIBITIVE_NODES = 2000000 };

// Allocations between two forced collections. Larger code allocates more to do the same, so
// the first two grow with its size.
enum { STRESS_LOAD = 2003, STRESS_RUN = 61, STRESS_LONG = 200003 };

// Null in a build without AddressSanitizer, whose instrumented frames forfeit some tail calls.
// NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer chooses this name.
__attribute__((weak)) void __asan_init(void);

typedef struct {
    const Case *example;
    const Variant *variant;
    Expectation expected;
    size_t nodes; // expected of the translation
    void *code;
    const char *value;
} CaseRun;

typedef struct {
    const char *evaluator;
    const char *reason;
} Skip;

typedef VECTOR(const Skip *) Skips;

typedef struct {
    bool stressed;
    Cases cases;
    Strings modes;
    const char *mode;
    Subject subject; // of that mode alone: each collection marks all that is open
    size_t passed;
    size_t failed;
    Skips skips;
} CorpusRun;

static char running[256];
static struct sigaction earlier_actions[NSIG];

static void name_the_crash(int number) {
    (void)!write(STDERR_FILENO, running, strlen(running));
    sigaction(number, &earlier_actions[number], NULL);
}

static void watch_for_crashes(void) {
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
    for (size_t i = 0; i < LENGTH(fatal); i++)
        sigaction(fatal[i], &(struct sigaction){.sa_handler = name_the_crash},
                  &earlier_actions[fatal[i]]);
}

static void load(void *data) {
    CaseRun *case_run = data;
    case_run->code = variant_load(case_run->variant, case_run->example->program);
}

static void run(void *data) {
    CaseRun *case_run = data;
    case_run->value = value_string(variant_run(case_run->variant, case_run->code));
}

// In a frame of its own, which is below what its caller has taken by alloca.
static __attribute__((noinline)) bool is_nearly_full(void) {
    return stack_nearly_full();
}

// The room that is left before an allocation reports a full stack, to the nearest kilobyte.
static __attribute__((noinline)) size_t stack_room(void) {
    char *start = __builtin_frame_address(0);
    volatile char *end = start;
    while (!is_nearly_full()) {
        end = alloca(1 << 10);
        *end = 0;
    }
    return (uintptr_t)start - (uintptr_t)end;
}

static void run_on_small_stack(void *data) {
    static size_t room;
    if (!room)
        room = stack_room();
    const CaseRun *case_run = data;
    volatile char *filler = alloca(room - case_run->expected.stack_bytes);
    *filler = 0;
    run(data);
    *filler = 1;
}

static Outcome load_and_run(CaseRun *case_run, bool stressed) {
    const Expectation *expected = &case_run->expected;
    bool is_long = expected->is_long || expected->is_large || expected->stack_bytes;
    heap_stress(!stressed ? 0
                : is_long ? STRESS_LONG
                          : STRESS_LOAD + 20 * (unsigned)case_run->nodes);
    Outcome outcome = attempt_within(SECONDS_FOR_A_CASE, load, case_run);
    if (outcome.status == STATUS_OK) {
        Limits usual = limits;
        bool confined = expected->stack_bytes && !__asan_init;
        if (confined)
            limits.stack_bytes = SMALL_STACK_BYTES;
        heap_stress(!stressed ? 0 : is_long ? STRESS_LONG : STRESS_RUN + (unsigned)case_run->nodes);
        outcome = attempt_within(SECONDS_FOR_A_CASE, confined ? run_on_small_stack : run, case_run);
        limits = usual;
    }
    heap_stress(0);
    return outcome;
}

static const char *reason_against_size(const CorpusRun *corpus, const CaseRun *case_run) {
    size_t nodes = case_run->nodes;
    if (nodes > PROHIBITIVE_NODES)
        return "the code would have millions of nodes";
    if (nodes > COSTLY_NODES && case_run->expected.is_long)
        return "a long run of large code";
    if (nodes > COSTLY_NODES && (corpus->stressed || case_run->variant->keys.count > 0))
        return "the code is so large that only the default mode runs it";
    return NULL;
}

// Returns the reason if the case is skipped.
static const char *try_case(CorpusRun *corpus, const Subject *subject, const Case *example) {
    const Variant *variant = subject->variant;
    CaseRun case_run = {example, variant, case_expectation(example, variant->evaluator),
                        subject_expected_nodes(subject, example->program)};
    const Expectation *expected = &case_run.expected;
    if (expected->skip)
        return expected->skip;
    if (variant_refusal(variant, example->program))
        return "the evaluator takes pure programs only";
    if (expected->is_large && reason_against_size(corpus, &case_run))
        return reason_against_size(corpus, &case_run);
    snprintf(running, sizeof running, "%s crashes on %s.lam\n", variant->name, example->name);
    Text output = {0};
    output_redirect(&output);
    Outcome outcome = load_and_run(&case_run, corpus->stressed);
    output_redirect(NULL);
    if (outcome.status == STATUS_TOO_LARGE && expected->is_large)
        return "the translation passes the limit on code size";
    Behaviour actual = {outcome.status, case_run.value ? case_run.value : outcome.message,
                        text_string(&output)};
    if (expectation_met(expected, &actual)) {
        corpus->passed++;
        return NULL;
    }
    corpus->failed++;
    Behaviour wanted = {expected->value ? STATUS_OK : STATUS_ERROR,
                        expected->value ? expected->value : expected->error, expected->output};
    cr_expect_fail("%s on %s.lam\n  expected: %s\n  actual:   %s", variant->name, example->name,
                   behaviour_describe(&wanted), behaviour_describe(&actual));
    return NULL;
}

static void prepare(void *data) {
    CorpusRun *corpus = data;
    corpus->cases = case_read_all();
    corpus->modes = modes_under_test();
}

static void open_mode(void *data) {
    CorpusRun *corpus = data;
    corpus->subject = subject_of(variant_open(corpus->mode));
}

static void state_reason(const Skips *skips, const char *reason) {
    Strings evaluators = {0};
    size_t count = 0;
    for (size_t i = 0; i < skips->count; i++) {
        const Skip *skip = skips->items[i];
        if (!string_equal(skip->reason, reason))
            continue;
        count++;
        strings_add_once(&evaluators, skip->evaluator);
    }
    fprintf(stderr, "  %3zu: %s (%s)\n", count, reason, strings_join(&evaluators, ", "));
}

static void state_skips(const CorpusRun *corpus) {
    fprintf(stderr, "corpus: %zu cases on %zu modes: %zu passed, %zu failed, %zu skipped\n",
            corpus->cases.count, corpus->modes.count, corpus->passed, corpus->failed,
            corpus->skips.count);
    Strings stated = {0};
    for (size_t i = 0; i < corpus->skips.count; i++) {
        const char *reason = corpus->skips.items[i]->reason;
        if (strings_find(&stated, reason) < 0) {
            vector_push(&stated, reason);
            state_reason(&corpus->skips, reason);
        }
    }
}

// The two surveys run side by side. From opposite ends, each finds in the cache what the other has
// compiled.
static size_t position(const CorpusRun *corpus, size_t turn, size_t count) {
    return corpus->stressed ? count - 1 - turn : turn;
}

static CorpusRun survey_corpus(bool stressed) {
    watch_for_crashes();
    verify_translations();
    CorpusRun corpus = {.stressed = stressed};
    succeed(prepare, &corpus);
    for (size_t i = 0; i < corpus.modes.count; i++) {
        corpus.mode = corpus.modes.items[position(&corpus, i, corpus.modes.count)];
        succeed(open_mode, &corpus);
        const Subject *subject = &corpus.subject;
        for (size_t j = 0; j < corpus.cases.count; j++) {
            const Case *example = corpus.cases.items[position(&corpus, j, corpus.cases.count)];
            const char *reason = try_case(&corpus, subject, example);
            if (reason)
                vector_push(&corpus.skips, NEW(Skip, subject->variant->evaluator->name, reason));
        }
    }
    cr_assert_gt(corpus.passed, corpus.skips.count);
    return corpus;
}

Test(corpus, every_mode_does_what_each_file_expects) {
    CorpusRun corpus = survey_corpus(false);
    state_skips(&corpus);
}

Test(corpus, frequent_collections_change_nothing) {
    survey_corpus(true);
}
