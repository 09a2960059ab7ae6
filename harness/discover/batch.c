#include "harness/discover/batch.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/front/program.h"
#include "core/registry.h"
#include "core/rules/rewrite.h"
#include "core/runtime/primitives.h"
#include "core/system/workers.h"
#include "harness/render/escape.h"
#include "harness/sample/protocol.h"

enum { LEADING_OPERANDS = 2, OPERANDS_PER_RUN = 3 };

typedef struct {
    Value (*run)(void *code);
    void *code;
    Value size;
    bool is_whole;
    Value answer;
} Run;

typedef VECTOR(Run) Runs;

static const Rewriter *rewriter_for(const Algorithm *pool, size_t found, const char *positions) {
    Algorithm *algorithm = NEW_ARRAY(Algorithm, 1);
    *algorithm = *pool;
    algorithm->rules = (Rules){0};
    Strings chosen = *positions ? strings_split(positions, ',') : (Strings){0};
    for (size_t i = 0; i < chosen.count; i++) {
        size_t position = strtoul(chosen.items[i], NULL, 10);
        if (position >= found)
            fail(STATUS_INPUT, "the pool has no found rule at %s", chosen.items[i]);
        vector_push(&algorithm->rules, pool->rules.items[position]);
    }
    for (size_t i = found; i < pool->rules.count; i++)
        vector_push(&algorithm->rules, pool->rules.items[i]);
    return rewriter_new(algorithm);
}

// The rules are garbage once it has returned, as they are in a sample.
static __attribute__((noinline)) Runs load_all(const Strings *operands) {
    const Variant *variant = variant_open(operands->items[0]);
    const Algorithm *pool = variant_algorithm(variant);
    size_t found = strtoul(operands->items[1], NULL, 10);
    if (!pool || found > pool->rules.count)
        fail(STATUS_INPUT, "`%s` is not a set of %zu rules or more", variant->name, found);
    Runs runs = {0};
    Map rewriters = {0};
    for (size_t i = LEADING_OPERANDS; i + OPERANDS_PER_RUN <= operands->count;
         i += OPERANDS_PER_RUN) {
        Dialect dialect = dialect_of_path(operands->items[i]);
        const Term *term = program_parse(source_read(operands->items[i]), dialect);
        Name positions = name_of(operands->items[i + 2]);
        if (!map_get(&rewriters, positions))
            map_put(&rewriters, positions, (intptr_t)rewriter_for(pool, found, positions));
        const Expr *tree = rewriter_translate((const Rewriter *)map_get(&rewriters, positions),
                                              purify(term, NATIVE_NONE), NULL);
        vector_push(&runs, (Run){variant->evaluator->run, variant->evaluator->link(tree, variant),
                                 make_integer(strtoll(operands->items[i + 1], NULL, 10)),
                                 dialect_is_whole_program(dialect)});
    }
    return runs;
}

// BATCH_PHASE. It stores its result so that it ends in no tail call, and callgrind sees it return.
__attribute__((noinline)) void batch_run_phase(Run *run);
void batch_run_phase(Run *run) {
    Value program = run->run(run->code);
    run->answer = run->is_whole ? program : apply(program, run->size);
}

// A collection is not to mark the code of the other runs.
static void run_as_child(void *data, size_t number) {
    const Runs *runs = data;
    Run run = runs->items[number];
    memset(runs->items, 0, runs->count * sizeof(Run));
    Text output = {0};
    output_redirect(&output);
    batch_run_phase(&run);
    const char *line =
        string_format("%zu %d %s\n", number, (int)getpid(),
                      escape_terminal(answer_of_run(run.is_whole, run.answer, &output)));
    _exit(write(STDOUT_FILENO, line, strlen(line)) < 0);
}

void batch_run(const Strings *operands) {
    Runs runs = load_all(operands);
    heap_warm_up();
    if (workers_run(runs.count, workers_cores(), run_as_child, &runs) != 0)
        fail(STATUS_ERROR, "a run has failed");
}
