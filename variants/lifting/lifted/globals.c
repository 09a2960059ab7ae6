// The top-level procedures of a whole Scheme program, which its term keeps in references.
//
// No other term shares those references, and the lowering assigns twice any that may be read too
// soon. So one that is assigned once, an abstraction, holds that abstraction wherever it is read.
#include "variants/lifting/lifted/builder.h"

static bool is_whole_scheme_program(const Term *term) {
    while (term->kind == TERM_SEQUENCE)
        term = term->sequence.first;
    return term_row_call(term) == library_find("scm_begin");
}

static void find_assignments(const Term *term, Terms *assignments, Map *times) {
    if (term->kind == TERM_SET) {
        vector_push(assignments, term);
        map_put(times, term->set.reference, map_get(times, term->set.reference) + 1);
    }
    for (size_t i = 0; i < term_child_count(term); i++)
        find_assignments(term_child(term, i), assignments, times);
}

void globals_declare(Builder *builder, const Term *program) {
    Terms assignments = {0};
    Map times = {0};
    if (builder->options.fuse && is_whole_scheme_program(program))
        find_assignments(program, &assignments, &times);
    for (size_t i = 0; i < assignments.count; i++) {
        const Term *set = assignments.items[i];
        if (set->set.value->kind != TERM_LAMBDA || map_get(&times, set->set.reference) > 1)
            continue;
        Function *function = builder_declare(builder, set->set.value, set->set.reference->name);
        function->is_static = map_get(&builder->closed_groups, set);
        inlining_offer(builder, function, set->set.value, set->set.reference);
        map_put(&builder->globals, set->set.reference, (intptr_t)function);
    }
}

Function *globals_find(const Builder *builder, const Term *term) {
    bool has_reference = term->kind == TERM_GET || term->kind == TERM_SET;
    return has_reference ? (Function *)map_get(&builder->globals, term->get.reference) : NULL;
}
