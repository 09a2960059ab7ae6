// The worker keeps its place in shared memory. When it stops early, for whatever reason, the parent
// makes the trial at that place again from the supply.
#include "harness/check/search.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "core/runtime/primitives.h"
#include "core/syntax/effects.h"
#include "core/system/workers.h"
#include "harness/check/batch.h"
#include "harness/check/pure_terms.h"
#include "harness/measure/progress.h"

enum { LOAD_SECONDS = 20, MOST_OVERSIZED_LOADS = 5, OUTPUT_BYTES = 16 << 10 };
enum { TRIALS_BETWEEN_NOTES = 64, BATCH_PIECES = 5 };

// Some sets of rules triple the code at each abstraction, and a few deep terms would take all the
// time. The bounds are on nodes, so that the same terms are tried on every machine.
enum { CHEAP_NODES = 4000, MOST_NODES = 400000 };

// Where the reference has run out of fuel, the variant gets a moment. If it ends, the reference
// gets more steps than the variant can have made: so many for each nanosecond that the variant
// took, and for each second that the subject is allowed.
enum { MOMENT_NANOSECONDS = 400000, STEPS_A_NANOSECOND = 20, STEPS_A_SECOND = 2000000 };

typedef struct {
    size_t group;
    size_t position; // in the group
} TrialNumber;

typedef enum { PREPARING, LOADING_BATCH, TRYING, DIFFERED, REFUSED, FINISHED } Phase;

typedef struct {
    TrialNumber place;
    Phase phase;
    Totals totals;
    long fuel;       // that the reference was given at last, for a trial on which it had run out
    Outcome outcome; // once DIFFERED or REFUSED; the message of STATUS_OK is the value
    char output[OUTPUT_BYTES];
    bool fired[]; // for each rule, on any trial
} Progress;

typedef struct {
    Subject subject;
    Supply supply;
    Progress *progress;
    size_t oversized_loads;
} Worker;

typedef struct {
    TrialNumber place;
    const Trial *trial;
} Queued;

typedef VECTOR(const Queued *) Queue;

// Processor time, unlike the clock's, does not pass while a busy machine runs something else.
static void allow_seconds(double seconds) {
    long microseconds = (long)(seconds * 1e6);
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    setitimer(ITIMER_PROF, &timer, NULL);
}

static _Noreturn void stop(Progress *progress, Phase phase, const Outcome *outcome) {
    progress->outcome = *outcome;
    progress->phase = phase;
    _exit(0);
}

typedef struct {
    const Variant *variant;
    void *code;
    Value suspended; // run instead of the code, if that is NULL
    const char *value;
} TrialRun;

static void run_term(void *data) {
    TrialRun *run = data;
    store_reset();
    run->value = value_string(run->code ? variant_run(run->variant, run->code)
                                        : apply(run->suspended, VALUE_NIL));
}

// `seconds` are of the clock, and 0 is no limit.
static Behaviour observe(TrialRun run, double seconds) {
    Text *output = NEW_ARRAY(Text, 1);
    output_redirect(output);
    Outcome outcome = attempt_within(seconds, run_term, &run);
    bool ended = outcome.status == STATUS_OK;
    return (Behaviour){outcome.status, ended ? run.value : string_format("%s", outcome.message),
                       outcome.status == STATUS_TIMEOUT ? "" : text_string(output)};
}

static void require_equal(Progress *progress, const Behaviour *actual, const Behaviour *expected) {
    if (behaviour_equal(actual, expected))
        return;
    snprintf(progress->output, sizeof progress->output, "%s", actual->output);
    Outcome outcome = outcome_of(actual->status, actual->result);
    bool is_the_set_up = actual->status == STATUS_INPUT; // such as a host that cannot start
    stop(progress, is_the_set_up ? REFUSED : DIFFERED, &outcome);
}

static void run_and_compare(Worker *worker, const Trial *trial, TrialRun run) {
    Progress *progress = worker->progress;
    allow_seconds(worker->subject.seconds);
    Behaviour actual = observe(run, 0);
    allow_seconds(LOAD_SECONDS);
    require_equal(progress, &actual, &trial->expected);
    progress->totals.agreed++;
    progress->totals.probes += progress->place.position > 0;
}

static long processor_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1000000000 + now.tv_nsec;
}

static Behaviour run_reference_longer(const Subject *subject, const Term *term, long fuel) {
    Value value;
    Behaviour expected = reference_run(term, subject->semantics, fuel, &value);
    if (expected.status == STATUS_TIMEOUT)
        expected.result = string_format("has not ended after %ld steps", fuel);
    return expected;
}

// A moment that a busy machine or a collection has used up is given again.
static void require_no_early_end(Worker *worker, const Trial *trial, TrialRun run) {
    for (int tries = 0; tries < 2; tries++) {
        long start = processor_nanoseconds();
        Behaviour actual = observe(run, MOMENT_NANOSECONDS * 1e-9);
        long taken = processor_nanoseconds() - start;
        allow_seconds(LOAD_SECONDS);
        if ((actual.status != STATUS_OK && actual.status != STATUS_ERROR) ||
            taken > MOMENT_NANOSECONDS)
            continue;
        long fuel = (long)(worker->subject.seconds * STEPS_A_SECOND);
        fuel *= 2 + taken * STEPS_A_NANOSECOND / fuel;
        Behaviour expected = run_reference_longer(&worker->subject, trial->term, fuel);
        worker->progress->fuel = fuel;
        bool excused = worker->subject.well_typed && behaviour_is_type_error(&expected);
        if (expected.status != STATUS_MEMORY && expected.status != STATUS_DEPTH && !excused)
            require_equal(worker->progress, &actual, &expected);
        return;
    }
}

// Not after each trial: with thousands of rules that would take most of the time.
static void note_firings(const Subject *subject, bool *fired) {
    for (size_t i = 0; i < subject->tallies.count; i++)
        fired[i] |= subject->tallies.items[i]->count > 0;
    subject_forget_firings(subject);
}

static void try_alone(Worker *worker, const Trial *trial) {
    const Subject *subject = &worker->subject;
    Progress *progress = worker->progress;
    bool decided = trial->expected.status != STATUS_TIMEOUT;
    if (!decided)
        note_firings(subject, progress->fired);
    if (subject->avoided)
        subject->avoided->count = 0;
    void *code;
    Outcome outcome = subject_load(subject, trial->term, &code);
    bool avoided = subject->avoided && subject->avoided->count > 0;
    if (!decided)
        subject_forget_firings(subject);
    else if (progress->totals.agreed % TRIALS_BETWEEN_NOTES == 0)
        note_firings(subject, progress->fired);
    if (outcome.status == STATUS_TOO_LARGE && !decided)
        return;
    if (outcome.status == STATUS_TOO_LARGE && ++worker->oversized_loads <= MOST_OVERSIZED_LOADS) {
        progress->totals.too_large++;
        return;
    }
    if (avoided)
        return;
    if (outcome.status == STATUS_INPUT || outcome.status == STATUS_TOO_LARGE)
        stop(progress, REFUSED, &outcome);
    if (outcome.status != STATUS_OK)
        stop(progress, DIFFERED, &outcome);
    if (decided)
        run_and_compare(worker, trial, (TrialRun){subject->variant, code});
    else
        require_no_early_end(worker, trial, (TrialRun){subject->variant, code});
}

static const Term *program_of(const Queue *queue) {
    Terms terms = {0};
    for (size_t i = 0; i < queue->count; i++)
        vector_push(&terms, queue->items[i]->trial->term);
    return batch_program(&terms);
}

// Several terms are loaded as one list of functions. A failure on the way to that list stops the
// worker as LOADING_BATCH.
static void try_batch(Worker *worker, const Queue *queue) {
    Progress *progress = worker->progress;
    Value suspended = VALUE_NIL;
    if (queue->count > 1) {
        progress->place = queue->items[0]->place;
        progress->phase = LOADING_BATCH;
        const Variant *variant = worker->subject.variant;
        suspended = variant_run(variant, variant_load(variant, program_of(queue)));
    }
    for (size_t i = 0; i < queue->count; i++) {
        const Queued *queued = queue->items[i];
        progress->place = queued->place;
        progress->phase = TRYING;
        if (queue->count == 1) {
            try_alone(worker, queued->trial);
        } else {
            run_and_compare(worker, queued->trial,
                            (TrialRun){.suspended = primitive_head(suspended)});
            suspended = primitive_tail(suspended);
        }
    }
    progress->phase = PREPARING;
}

static Queue batch_at(const Worker *worker, const Queue *queue, size_t first) {
    size_t left = queue->count - first;
    return (Queue){queue->items + first,
                   left < worker->subject.batch ? left : worker->subject.batch};
}

static void try_queue(Worker *worker, const Queue *queue) {
    const Subject *subject = &worker->subject;
    if (queue->count > 1)
        progress_status("%s: compiling, at term %zu of %zu", subject->variant->name,
                        queue->items[0]->place.group + 1, worker->supply.count);
    Terms programs = {0};
    for (size_t i = 0; i < queue->count && queue->count > subject->batch; i += subject->batch) {
        Queue batch = batch_at(worker, queue, i);
        vector_push(&programs, program_of(&batch));
    }
    batch_load_ahead(subject, &programs);
    progress_clear();
    for (size_t i = 0; i < queue->count; i += subject->batch) {
        Queue batch = batch_at(worker, queue, i);
        try_batch(worker, &batch);
    }
}

static bool afford(Worker *worker, const Term *term) {
    size_t nodes = subject_expected_nodes(&worker->subject, term);
    if (nodes <= CHEAP_NODES)
        return true;
    if (nodes > MOST_NODES || nodes > worker->supply.reserve)
        return false;
    worker->supply.reserve -= nodes;
    return true;
}

// Sharing, or an optimising C compiler, may rightly end at once where the reference takes for ever.
static bool keeps_pace_with_reference(const Subject *subject) {
    Strategy strategy = subject->semantics.strategy;
    return (strategy == STRATEGY_VALUE_LTR || strategy == STRATEGY_VALUE_RTL) &&
           !loads_slowly(subject->variant->evaluator);
}

// Shrinking may bring in an effect.
static bool suits_pure_variant(const Subject *subject, const Trial *trial, Totals *totals) {
    totals->without_data += !trial->gives_data;
    if (!trial->gives_data || term_effect(trial->term))
        return false;
    bool shows_eta = subject->uses_eta && !term_hides_eta(trial->term);
    totals->showing_eta += shows_eta;
    return !shows_eta;
}

static bool is_worth_trying(Worker *worker, const Trial *trial) {
    const Subject *subject = &worker->subject;
    Totals *totals = &worker->progress->totals;
    bool decided = trial->expected.status != STATUS_TIMEOUT;
    totals->undecided += !decided;
    if (!decided && !keeps_pace_with_reference(subject))
        return false;
    if (subject->well_typed && behaviour_is_type_error(&trial->expected)) {
        totals->ill_typed++;
        return false;
    }
    if (subject->semantics.pure && !suits_pure_variant(subject, trial, totals))
        return false;
    if (!afford(worker, trial->term)) {
        totals->too_large += decided;
        return false;
    }
    return !subject->admits || subject->admits(trial->term, subject->filter);
}

static void work(void *data) {
    Worker *worker = data;
    Progress *progress = worker->progress;
    Queue queue = {0};
    size_t full = worker->subject.batch * batch_lanes(&worker->subject);
    subject_forget_firings(&worker->subject);
    for (TrialNumber place = progress->place; place.group < worker->supply.count;
         place = (TrialNumber){place.group + 1, 0}) {
        Trials trials = worker->supply.group(worker->supply.data, place.group);
        for (; place.position < trials.count; place.position++) {
            const Trial *trial = trials.items[place.position];
            if (is_worth_trying(worker, trial))
                vector_push(&queue, NEW(Queued, place, trial));
            if (queue.count == full) {
                try_queue(worker, &queue);
                queue.count = 0;
            }
        }
    }
    try_queue(worker, &queue);
    note_firings(&worker->subject, progress->fired);
    progress->phase = FINISHED;
}

static void work_as_child(void *data, size_t number) {
    (void)number;
    Worker *worker = data;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGPROF, SIG_DFL);
    allow_seconds(LOAD_SECONDS);
    Outcome outcome = attempt(work, worker);
    if (worker->progress->phase == PREPARING)
        stop(worker->progress, REFUSED, &outcome);
}

static bool ran_out_of_time(int status) {
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF;
}

// A batch that fails is taken apart, and a time limit counts only if it strikes twice in one place.
static int run_until_certain(Worker *worker) {
    Progress *progress = worker->progress;
    TrialNumber struck = {SIZE_MAX, 0};
    for (;;) {
        progress->phase = PREPARING;
        int status = workers_run(1, 1, work_as_child, worker);
        if (progress->phase == LOADING_BATCH)
            worker->subject.batch = (worker->subject.batch + BATCH_PIECES - 1) / BATCH_PIECES;
        else if (ran_out_of_time(status) && memcmp(&struck, &progress->place, sizeof struck) != 0)
            struck = progress->place;
        else
            return status;
    }
}

static Behaviour last_behaviour(const Progress *progress, int status) {
    if (progress->phase == DIFFERED)
        return (Behaviour){progress->outcome.status, string_format("%s", progress->outcome.message),
                           string_format("%s", progress->output)};
    if (ran_out_of_time(status))
        return (Behaviour){STATUS_TIMEOUT, "does not end"};
    if (WIFSIGNALED(status))
        return (Behaviour){STATUS_WRONG,
                           string_format("crashes (%s)", strsignal(WTERMSIG(status)))};
    return (Behaviour){STATUS_WRONG, string_format("crashes (exit code %d)", WEXITSTATUS(status))};
}

static const bool *firings_on(const Subject *subject, const Term *term) {
    bool *fired = NEW_ARRAY(bool, subject->rules.count + 1);
    void *code;
    subject_forget_firings(subject);
    if (subject->rules.count > 0)
        subject_load(subject, term, &code);
    note_firings(subject, fired);
    return fired;
}

Finding search(const Subject *subject, Supply supply) {
    size_t rules = subject->rules.count;
    size_t bytes = sizeof(Progress) + rules;
    Progress *shared = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        fail(STATUS_MEMORY, "out of memory: %s", strerror(errno));
    int status = run_until_certain(&(Worker){*subject, supply, shared});
    const Progress *progress = memcpy(heap_alloc_bytes(bytes), shared, bytes);
    munmap(shared, bytes);

    if (progress->phase == REFUSED)
        fail_with(&progress->outcome);
    if (progress->phase == PREPARING)
        fail(STATUS_ERROR, "the check of `%s` %s between two terms", subject->variant->name,
             last_behaviour(progress, status).result);
    bool finished = progress->phase == FINISHED;
    Finding finding = {.totals = progress->totals,
                       .fired = memcpy(heap_alloc_bytes(rules + 1), progress->fired, rules)};
    if (!finished) {
        TrialNumber place = progress->place;
        finding.trial = supply.group(supply.data, place.group).items[place.position];
        finding.actual = last_behaviour(progress, status);
        const Term *term = finding.trial->term;
        finding.fired = firings_on(subject, term);
        if (finding.trial->expected.status == STATUS_TIMEOUT && progress->fuel)
            finding.trial = NEW(Trial, term, run_reference_longer(subject, term, progress->fuel));
    }
    return finding;
}

Finding search_term(const Subject *subject, const Term *term) {
    Terms terms = {0};
    vector_push(&terms, term);
    return search(subject, supply_of_terms(terms, subject->semantics));
}
