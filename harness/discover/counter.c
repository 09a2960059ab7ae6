#include "harness/discover/counter.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/support/hash.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/discover/batch.h"
#include "harness/discover/rule_file.h"
#include "harness/render/escape.h"
#include "harness/sample/callgrind.h"

struct Counter {
    const Variant *start;
    Benchmarks benchmarks;
    Map instructions; // by key_of
};

Counter *counter_new(const Variant *start, Benchmarks benchmarks) {
    return NEW(Counter, start, benchmarks);
}

static uint64_t hash_word(uint64_t hash, uintptr_t word) {
    return hash_bytes(hash, &word, sizeof word);
}

static uint64_t hash_tree(uint64_t hash, const Expr *tree) {
    hash = hash_word(hash, tree->kind);
    if (tree->kind == EXPR_CONSTANT)
        return hash_word(hash, tree->value);
    if (tree->kind == EXPR_COMBINATOR)
        return hash_word(hash_word(hash, (uintptr_t)tree->symbol->name), tree->symbol->captured);
    if (tree->kind == EXPR_FOLDED)
        return hash_tree(hash, tree->origin);
    return hash_tree(hash_tree(hash, tree->function), tree->argument);
}

static const void *key_of(const Draft *draft, size_t benchmark) {
    return (const void *)(hash_tree(benchmark, draft->translations[benchmark]->tree) | 1);
}

const double *counter_instructions(const Counter *counter, const Draft *draft) {
    if (benchmarks_are_estimated(counter->benchmarks))
        return draft->estimates;
    double *instructions = NEW_ARRAY(double, counter->benchmarks.count);
    for (size_t i = 0; i < counter->benchmarks.count; i++)
        instructions[i] = (double)map_get(&counter->instructions, key_of(draft, i));
    return instructions;
}

typedef struct {
    const Benchmark *benchmark;
    const void *key;
} Wanted;

typedef struct {
    Strings pool; // the names of the found rules
    Text includes;
    Strings operands;
    VECTOR(Wanted) runs;
    Map asked; // their keys
} Order;

static const char *scratch_file(const char *name, const char *contents) {
    const char *path = string_format("%s/%s", process_scratch_folder(), name);
    if (contents)
        file_replace(path, contents);
    return path;
}

// Each rule has a file of its own, since in one file none may hide another.
static const char *pool_positions(Order *order, FoundRules rules) {
    Strings positions = {0};
    for (size_t i = 0; i < rules.count; i++) {
        const Proposal *proposal = rules.items[i].proposal;
        if (strings_find(&order->pool, proposal->name) < 0) {
            const char *name = string_format("found-%zu.rules", order->pool.count);
            scratch_file(name, proposal_text(proposal));
            text_format(&order->includes, "include \"%s\"\n", name);
            vector_push(&order->pool, proposal->name);
        }
        vector_push(&positions, string_format("%ld", strings_find(&order->pool, proposal->name)));
    }
    return strings_join(&positions, ",");
}

static void add_runs(const Counter *counter, Order *order, Drafts drafts, size_t position) {
    const Benchmark *benchmark = counter->benchmarks.items[position];
    const char *program = benchmark->workload->is_whole ? benchmark->source->name : NULL;
    for (size_t i = 0; i < drafts.count; i++) {
        const void *key = key_of(drafts.items[i], position);
        if (map_get(&counter->instructions, key) || map_put(&order->asked, key, true))
            continue;
        if (!program)
            program = scratch_file(string_format("%zu.lam", position), benchmark->source->text);
        vector_push(&order->runs, (Wanted){benchmark, key});
        vector_push(&order->operands, program);
        vector_push(&order->operands, string_format("%" PRId64, benchmark->size));
        vector_push(&order->operands, pool_positions(order, drafts.items[i]->rules));
    }
}

static void take_line(Counter *counter, const Order *order, const char *line) {
    char *rest;
    Wanted run = order->runs.items[strtoul(line, &rest, 10)];
    const char *file = scratch_file(string_format("counts.%ld", strtol(rest, &rest, 10)), NULL);
    const char *expected = escape_terminal(run.benchmark->workload->answer);
    if (!string_equal(rest + 1, expected))
        fail(STATUS_WRONG, "`%s` gives %s in place of %s under `%s` and rules that are proved",
             run.benchmark->name, rest + 1, expected, counter->start->name);
    int64_t instructions = callgrind_take_total(file);
    if (instructions <= 0)
        fail(STATUS_ERROR, "callgrind counted nothing in " BATCH_PHASE);
    map_put(&counter->instructions, run.key, instructions);
}

// The compiler runs before callgrind does. What it makes of a pool is of no use later, and so is
// kept out of the user's cache.
static Finished run_batch(const Order *order, const char *pool, double seconds) {
    double began = process_clock();
    const char *cache = string_format("XDG_CACHE_HOME=%s", process_scratch_folder());
    Strings words = WORDS(path_executable(), BATCH_COMMAND, "--", pool,
                          string_format("%zu", order->pool.count));
    Finished finished =
        process_run(&(Launch){words, .seconds = seconds, .environment = WORDS(cache)});
    if (!process_succeeded(&finished))
        return finished;
    for (size_t i = 0; i < order->operands.count; i++)
        vector_push(&words, order->operands.items[i]);
    Launch launch = {words, .environment = WORDS(cache)};
    callgrind_wrap(&launch, BATCH_PHASE, scratch_file("counts", NULL), true);
    double left = seconds - (process_clock() - began);
    launch.seconds = seconds == 0 ? 0 : left > 0.001 ? left : 0.001;
    return process_run(&launch);
}

bool counter_count(Counter *counter, Drafts drafts, double seconds) {
    if (benchmarks_are_estimated(counter->benchmarks))
        return !process_interruption();
    Order order = {0};
    for (size_t i = 0; i < counter->benchmarks.count; i++)
        add_runs(counter, &order, drafts, i);
    if (order.runs.count == 0)
        return true;
    text_add(&order.includes, declarations_of_start(counter->start, NULL));
    Finished finished =
        run_batch(&order, scratch_file("pool.rules", text_string(&order.includes)), seconds);
    if (finished.ending == PROCESS_TIMED_OUT || finished.ending == PROCESS_INTERRUPTED)
        return false;
    if (!process_succeeded(&finished))
        fail(STATUS_ERROR, "the process that counts instructions %s", process_describe(&finished));
    Strings lines = strings_split(finished.out, '\n');
    if (lines.count != order.runs.count + 1)
        fail(STATUS_ERROR, "the process that counts instructions made %zu of %zu runs",
             lines.count - 1, order.runs.count);
    for (size_t i = 0; i < order.runs.count; i++)
        take_line(counter, &order, lines.items[i]);
    return true;
}
