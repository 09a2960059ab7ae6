#include "harness/check/batch.h"

#include <sys/resource.h>

#include "core/support/map.h"
#include "core/system/workers.h"

enum { MOST_LANES = 8, MOST_SECONDS_AHEAD = 20 };

static const Term *sharing(Map *names, const Term *term);

static const Term *share_child(const Term *parent, size_t position, void *names) {
    const Term *child = term_child(parent, position);
    Name name = parent->kind == TERM_APPLY ? (Name)map_get(names, child) : NULL;
    return name ? term_apply(term_variable(name), term_constant(VALUE_NIL)) : sharing(names, child);
}

static const Term *sharing(Map *names, const Term *term) {
    return term_map(term, share_child, names);
}

// No program can write these names, so they capture nothing.
static Name name_at(size_t position) {
    return name_of(string_format("#%zu", position));
}

const Term *batch_program(const Terms *terms) {
    Map names = {0};
    Terms functions = {0};
    for (size_t i = 0; i < terms->count; i++) {
        vector_push(&functions, term_lambda(name_of("_"), sharing(&names, terms->items[i])));
        if (term_child_count(terms->items[i]) > 0)
            map_put(&names, terms->items[i], (intptr_t)name_at(i));
    }
    const Term *program = term_constant(VALUE_NIL);
    for (size_t i = terms->count; i-- > 0;)
        program = term_binary(HOST_CONS, term_variable(name_at(i)), program);
    for (size_t i = terms->count; i-- > 0;)
        program = term_let(name_at(i), functions.items[i], program);
    return program;
}

size_t batch_lanes(const Subject *subject) {
    size_t cores = subject->batch == 1 ? 1 : workers_cores();
    return cores < 1 ? 1 : cores < MOST_LANES ? cores : MOST_LANES;
}

typedef struct {
    const Subject *subject;
    const Terms *programs;
} Loading;

static void load_ahead(void *data, size_t i) {
    const Loading *loading = data;
    void *code;
    setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_SECONDS_AHEAD, MOST_SECONDS_AHEAD});
    subject_load(loading->subject, loading->programs->items[i], &code);
}

void batch_load_ahead(const Subject *subject, const Terms *programs) {
    if (programs->count > 0)
        workers_run(programs->count, programs->count, load_ahead, &(Loading){subject, programs});
}
