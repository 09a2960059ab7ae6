#include "harness/discover/benchmarks.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "core/front/program.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/measure/progress.h"
#include "harness/plan/programs.h"
#include "harness/plan/suite.h"

enum { HELD_OUT_PERIOD = 3, LARGEST_SIZE = 1 << 24, SIZE_PRECISION = 8 };

// Of a run that is counted: enough to outweigh what a program does only once.
enum { LEAST_EVALUATIONS_IF_LARGE = 300 * 1000 };
enum { LEAST_EVALUATIONS = 10 * 1000, LEAST_INSTRUCTIONS = 1500 * 1000 };

// Of one program, and of a group that callgrind is to count for each change.
enum { MOST_EVALUATIONS = 100 * 1000 * 1000, MOST_EVALUATIONS_COUNTED = 3 * 1000 * 1000 };

typedef struct {
    Benchmark *benchmark;
    uint64_t most;
    const char *failure; // or NULL
} Count;

static void run(void *data) {
    Count *count = data;
    count->benchmark->evaluations =
        workload_count((Workload *)count->benchmark->workload, count->most);
}

static Written written(const Benchmark *benchmark) {
    NumberedTerms terms = program_parse_terms(benchmark->source, benchmark->dialect, FREE_REFUSED);
    return (Written){benchmark->source, terms.items[0].term, terms.items[0].sources};
}

static void enter(const char *folder) {
    if (folder && chdir(folder) != 0)
        fail(STATUS_INPUT, "cannot run a program in %s: %s", folder, strerror(errno));
}

static Count count_at(const Benchmark *benchmark, int64_t size, uint64_t most) {
    Written parts[] = {written(benchmark),
                       {source_from_string("<size>", ""), term_constant(make_integer(size))}};
    WrittenTerms used = {parts, dialect_is_whole_program(benchmark->dialect) ? 1 : 2};
    Count count = {NEW(Benchmark, benchmark->name, benchmark->source, benchmark->sized_by_user,
                       size, workload_new(&used, NATIVE_NONE), .dialect = benchmark->dialect,
                       benchmark->folder),
                   most};
    const char *home = benchmark->folder ? path_absolute(".") : NULL;
    enter(benchmark->folder);
    Outcome outcome = attempt(run, &count);
    enter(home);
    count.failure = outcome.status == STATUS_OK ? NULL : string_format("%s", outcome.message);
    return count;
}

static const Benchmark *finished(const Benchmark *benchmark, int64_t size) {
    Count count = count_at(benchmark, size, MOST_EVALUATIONS);
    if (count.failure)
        fail(STATUS_INPUT,
             "`%s` fails at size %" PRId64 ": %s\nA program must be a function of a size, which "
             "PROGRAM:SIZE chooses.",
             benchmark->name, size, count.failure);
    if (count.benchmark->evaluations >= MOST_EVALUATIONS)
        fail(STATUS_INPUT,
             "`%s` runs too long at size %" PRId64 ": choose a size with PROGRAM:SIZE at which it "
             "takes a millisecond or so",
             benchmark->name, size);
    return count.benchmark;
}

static bool is_large_enough(const Benchmark *benchmark, int64_t size, uint64_t evaluations) {
    return count_at(benchmark, size, evaluations).benchmark->evaluations >= evaluations;
}

// A size at which the program fails early counts as too small. If none is large enough, the
// largest that works will do.
static const Benchmark *benchmark_at(const Benchmark *benchmark, uint64_t evaluations) {
    int64_t large = 1;
    while (large <= LARGEST_SIZE && !is_large_enough(benchmark, large, evaluations))
        large *= 2;
    if (large > LARGEST_SIZE) {
        for (large /= 2; large > 1 && count_at(benchmark, large, evaluations).failure;)
            large /= 2;
        return finished(benchmark, large);
    }
    for (int64_t small = large / 2; large - small > 1 + small / SIZE_PRECISION;) {
        int64_t middle = (small + large) / 2;
        *(is_large_enough(benchmark, middle, evaluations) ? &large : &small) = middle;
    }
    return finished(benchmark, large);
}

// It has no input here, as in the processes that count and time it.
static const Benchmark *whole_and_finished(const Benchmark *benchmark) {
    if (!freopen("/dev/null", "r", stdin))
        fail(STATUS_INPUT, "cannot set standard input aside: %s", strerror(errno));
    Count count = count_at(benchmark, 0, MOST_EVALUATIONS);
    if (count.failure)
        fail(STATUS_INPUT, "`%s` fails: %s", benchmark->name, count.failure);
    if (count.benchmark->evaluations >= MOST_EVALUATIONS)
        fail(STATUS_INPUT, "`%s` runs too long: make it take a few milliseconds", benchmark->name);
    return count.benchmark;
}

const Benchmark *benchmark_scaled(const Benchmark *benchmark, double factor) {
    if (factor <= 1 || benchmark->sized_by_user || dialect_is_whole_program(benchmark->dialect))
        return benchmark;
    return benchmark_at(benchmark, (uint64_t)(factor * (double)benchmark->evaluations));
}

static Benchmark *benchmark_in(const char *path, const int64_t *size) {
    Benchmark *benchmark = NEW(Benchmark, path_stem(path), source_read(path), size != NULL,
                               size ? *size : 0, .dialect = dialect_of_path(path));
    if (benchmark->size != 0 && dialect_is_whole_program(benchmark->dialect))
        fail(STATUS_INPUT, "`%s` is a whole program, and so takes no size", benchmark->name);
    return benchmark;
}

static const Benchmark *read_benchmark(const char *word) {
    const char *colon = strrchr(word, ':');
    int64_t size;
    if (colon && !path_exists(word) && size_from_text(colon + 1, &size))
        return benchmark_in(program_path(string_copy(word, (size_t)(colon - word))), &size);
    return benchmark_in(program_path(word), NULL);
}

static Benchmarks read_all(Strings words) {
    Benchmarks benchmarks = {0};
    for (size_t i = 0; i < words.count; i++)
        vector_push(&benchmarks, read_benchmark(words.items[i]));
    return benchmarks;
}

// As terms, so that a copy under another name or with other comments is no new program.
static bool holds(Benchmarks benchmarks, const Benchmark *benchmark) {
    const Term *term = benchmarks.count > 0 ? written(benchmark).term : NULL;
    for (size_t i = 0; i < benchmarks.count; i++)
        if (term_equal(written(benchmarks.items[i]).term, term) ||
            string_equal(benchmarks.items[i]->source->text, benchmark->source->text))
            return true;
    return false;
}

static void add_shipped(Split *split) {
    bool trains = split->training.count == 0;
    bool holds_out = split->held_out.count == 0;
    Strings names = path_list(path_shipped("programs"), ".lam");
    for (size_t i = 0; i < names.count && (trains || holds_out); i++) {
        const Benchmark *benchmark =
            read_benchmark(path_shipped(string_format("programs/%s.lam", names.items[i])));
        bool held_out = holds_out && (!trains || (i + 1) % HELD_OUT_PERIOD == 0);
        if (!holds(split->training, benchmark) && !holds(split->held_out, benchmark))
            vector_push(held_out ? &split->held_out : &split->training, benchmark);
    }
}

static const Benchmark *sized_for(const Benchmark *benchmark, const Algorithm *start) {
    if (dialect_is_whole_program(benchmark->dialect))
        return whole_and_finished(benchmark);
    if (benchmark->sized_by_user)
        return finished(benchmark, benchmark->size);
    benchmark = benchmark_at(benchmark, LEAST_EVALUATIONS);
    if (workload_is_large(benchmark->workload))
        return benchmark_at(benchmark, LEAST_EVALUATIONS_IF_LARGE);
    double instructions = model_instructions(
        translation_of(rewriter_new(start), benchmark->workload, false), start->calls);
    return benchmark_scaled(benchmark, LEAST_INSTRUCTIONS / instructions);
}

bool benchmarks_are_estimated(Benchmarks benchmarks) {
    return benchmarks.count > 0 && benchmarks.items[0]->workload->is_thinned;
}

// The runs of a batch share a working directory.
static void size_all(Benchmarks benchmarks, const Algorithm *start) {
    uint64_t evaluations = 0;
    bool is_large = false;
    for (size_t i = 0; i < benchmarks.count; i++) {
        progress_status("running %s", benchmarks.items[i]->name);
        const Benchmark *sized = benchmarks.items[i] = sized_for(benchmarks.items[i], start);
        evaluations += sized->evaluations;
        is_large |= workload_is_large(sized->workload) || sized->folder;
    }
    progress_clear();
    if (is_large || evaluations > MOST_EVALUATIONS_COUNTED)
        for (size_t i = 0; i < benchmarks.count; i++)
            workload_thin_out((Workload *)benchmarks.items[i]->workload);
}

static void require_apart(Split split) {
    for (size_t i = 0; i < split.held_out.count; i++)
        if (holds(split.training, split.held_out.items[i]))
            fail(STATUS_INPUT, "`%s` cannot be both trained on and held out",
                 split.held_out.items[i]->name);
}

Split benchmarks_split(Strings training, Strings held_out, const Algorithm *start) {
    Split split = {read_all(training), read_all(held_out)};
    require_apart(split);
    add_shipped(&split);
    if (split.training.count == 0)
        fail(STATUS_INPUT, "every shipped program is held out: name some to train on with -p");
    size_all(split.training, start);
    size_all(split.held_out, start);
    return split;
}

// A line of the file has a suite, and then programs.
static bool is_kept_unseen(const Suite *suite, const SuiteEntry *entry) {
    Strings lines = strings_split(file_bytes(path_shipped("programs/held-out.txt"), NULL), '\n');
    for (size_t i = 0; i < lines.count; i++) {
        Strings words = strings_split(lines.items[i], ' ');
        if (strings_find(&words, suite->name) != 0)
            continue;
        Strings programs = {words.items + 1, words.count - 1};
        return strings_find(&programs, path_stem(entry->program)) >= 0;
    }
    return false;
}

static const Benchmark *benchmark_of_entry(const Suite *suite, const SuiteEntry *entry) {
    const char *path = program_path_in_suite(suite, entry->program);
    bool is_sized = entry->sizes.count > 0 && !dialect_is_whole_program(dialect_of_path(path));
    Benchmark *benchmark = benchmark_in(path_absolute(path), is_sized ? entry->sizes.items : NULL);
    benchmark->folder = suite->fetch ? path_directory(benchmark->source->name) : NULL;
    return benchmark;
}

Split benchmarks_of_suite(const char *name_or_path, Strings held_out, const Algorithm *start) {
    const Suite *suite = suite_read(name_or_path);
    Split split = {.held_out = read_all(held_out)};
    for (size_t i = 0; i < suite->entries.count; i++) {
        const SuiteEntry *entry = suite->entries.items[i];
        if (!entry->program || !entry->timed || entry->normalises || is_kept_unseen(suite, entry))
            continue;
        const Benchmark *benchmark = benchmark_of_entry(suite, entry);
        if (!holds(split.held_out, benchmark))
            vector_push(&split.training, benchmark);
    }
    if (split.training.count == 0)
        fail(STATUS_INPUT, "the suite `%s` has no program to train on", suite->name);
    size_all(split.training, start);
    size_all(split.held_out, start);
    return split;
}

Workloads benchmarks_workloads(Benchmarks benchmarks) {
    Workloads workloads = {0};
    for (size_t i = 0; i < benchmarks.count; i++)
        vector_push(&workloads, benchmarks.items[i]->workload);
    return workloads;
}
