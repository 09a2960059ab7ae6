#include "harness/check/batch.h"

#include <errno.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/support/map.h"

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
    cpu_set_t cores;
    if (subject->batch == 1 || sched_getaffinity(0, sizeof cores, &cores) != 0)
        return 1;
    return CPU_COUNT(&cores) < MOST_LANES ? (size_t)CPU_COUNT(&cores) : MOST_LANES;
}

void batch_load_ahead(const Subject *subject, const Terms *programs) {
    VECTOR(pid_t) children = {0};
    for (size_t i = 0; i < programs->count; i++) {
        pid_t child = fork();
        if (child == 0) {
            void *code;
            setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_SECONDS_AHEAD, MOST_SECONDS_AHEAD});
            subject_load(subject, programs->items[i], &code);
            _exit(0);
        }
        if (child > 0)
            vector_push(&children, child);
    }
    for (size_t i = 0; i < children.count; i++)
        while (waitpid(children.items[i], NULL, 0) < 0 && errno == EINTR)
            continue;
}
