#include "harness/discover/benchmarks.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "core/front/program.h"
#include "core/system/paths.h"
#include "harness/plan/programs.h"
#include "harness/plan/suite.h"

enum { HELD_OUT_PERIOD = 3, LARGEST_SIZE = 1 << 24, SIZE_PRECISION = 8 };

// Of a run that is counted: enough to outweigh what a program does only once.
enum { LEAST_EVALUATIONS = 10 * 1000, LEAST_INSTRUCTIONS = 1500 * 1000 };

// Callgrind would take minutes for each count of a longer run.
enum { MOST_EVALUATIONS = 100 * 1000 * 1000 };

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

static Count count_at(const Benchmark *benchmark, int64_t size, uint64_t most) {
    Written parts[] = {written(benchmark),
                       {source_from_string("<size>", ""), term_constant(make_integer(size))}};
    WrittenTerms used = {parts, dialect_is_whole_program(benchmark->dialect) ? 1 : 2};
    Count count = {NEW(Benchmark, benchmark->name, benchmark->source, benchmark->sized_by_user,
                       size, workload_new(&used, NATIVE_NONE), .dialect = benchmark->dialect),
                   most};
    Outcome outcome = attempt(run, &count);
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

static const Benchmark *read_benchmark(const char *word) {
    Benchmark *benchmark = NEW_ARRAY(Benchmark, 1);
    const char *colon = strrchr(word, ':');
    benchmark->sized_by_user =
        colon && !path_exists(word) && size_from_text(colon + 1, &benchmark->size);
    const char *path =
        program_path(benchmark->sized_by_user ? string_copy(word, (size_t)(colon - word)) : word);
    benchmark->name = path_stem(path);
    benchmark->source = source_read(path);
    benchmark->dialect = dialect_of_path(path);
    if (benchmark->size != 0 && dialect_is_whole_program(benchmark->dialect))
        fail(STATUS_INPUT, "`%s` is a whole program, and so takes no size", benchmark->name);
    return benchmark;
}

static Benchmarks read_all(Strings words) {
    Benchmarks benchmarks = {0};
    for (size_t i = 0; i < words.count; i++)
        vector_push(&benchmarks, read_benchmark(words.items[i]));
    return benchmarks;
}

// As terms, so that a copy under another name or with other comments is no new program.
static bool holds(Benchmarks benchmarks, const Benchmark *benchmark) {
    const Term *term = written(benchmark).term;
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
    double instructions = model_instructions(
        translation_of(rewriter_new(start), benchmark->workload, false), start->calls);
    return benchmark_scaled(benchmark, LEAST_INSTRUCTIONS / instructions);
}

Split benchmarks_split(Strings training, Strings held_out, const Algorithm *start) {
    Split split = {read_all(training), read_all(held_out)};
    for (size_t i = 0; i < split.held_out.count; i++)
        if (holds(split.training, split.held_out.items[i]))
            fail(STATUS_INPUT, "`%s` cannot be both trained on and held out",
                 split.held_out.items[i]->name);
    add_shipped(&split);
    if (split.training.count == 0)
        fail(STATUS_INPUT, "every shipped program is held out: name some to train on with -p");
    for (size_t i = 0; i < split.training.count; i++)
        split.training.items[i] = sized_for(split.training.items[i], start);
    for (size_t i = 0; i < split.held_out.count; i++)
        split.held_out.items[i] = sized_for(split.held_out.items[i], start);
    return split;
}

Workloads benchmarks_workloads(Benchmarks benchmarks) {
    Workloads workloads = {0};
    for (size_t i = 0; i < benchmarks.count; i++)
        vector_push(&workloads, benchmarks.items[i]->workload);
    return workloads;
}
