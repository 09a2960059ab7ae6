// A step replaces one subterm by a part of itself, by a leaf, or by what it reduces to, or all the
// copies of one subterm at once. No step need keep the meaning: the smallest result that still
// differs is taken, and the search starts again from it.
#include "harness/check/shrink.h"

#include <stdlib.h>
#include <string.h>

#include "core/front/program.h"
#include "harness/check/terms/editing.h"

// A variant that loops makes each step slow; the result is confirmed with the full time.
static const double SHRINKING_SECONDS = 0.05;

// Size first; among terms of one size, those with fewer and plainer constants and effects.
static size_t weight(const Term *term) {
    enum { NODE = 1000 };
    size_t total = NODE + (term->kind == TERM_GET);
    if (term->kind == TERM_CONSTANT && term->constant != make_integer(0))
        total += term->constant == make_integer(1) || term->constant == VALUE_TRUE ? 1 : 2;
    for (size_t i = 0; i < term_child_count(term); i++)
        total += weight(term_child(term, i));
    return total;
}

static void add_subterms(Terms *all, const Term *term) {
    vector_push(all, term);
    for (size_t i = 0; i < term_child_count(term); i++)
        add_subterms(all, term_child(term, i));
}

static void add_reducts(Terms *all, const Term *term) {
    if (term->kind == TERM_LET)
        vector_push(all, term_substitute(term->let.body, term->let.name, term->let.value));
    if (term->kind == TERM_APPLY && term->apply.function->kind == TERM_LAMBDA) {
        const Term *lambda = term->apply.function;
        vector_push(all, term_substitute(lambda->lambda.body, lambda->lambda.parameter,
                                         term->apply.argument));
    }
    if (term->kind == TERM_LETREC && term->letrec.count > 1)
        for (size_t i = 0; i < term->letrec.count; i++)
            vector_push(all, term_letrec(1, &term->letrec.bindings[i], term->letrec.body));
    // A probe picks one result of a `map` with `head` and `tail`.
    while (term_host_call(term, 1) == &hosts[HOST_HEAD] ||
           term_host_call(term, 1) == &hosts[HOST_TAIL])
        term = term->apply.argument;
    if (term_host_call(term, 2) == &hosts[HOST_MAP]) {
        const Term *list = term->apply.argument;
        for (; term_host_call(list, 2) == &hosts[HOST_CONS]; list = list->apply.argument)
            vector_push(all, term_apply(term->apply.function->apply.argument,
                                        list->apply.function->apply.argument));
    }
}

// Leaves, the smallest effects, and each variable of the whole term.
static Terms simple_terms(const Terms *subterms) {
    static const char *const texts[] = {"0",  "1",     "true",    "false",  "[]",
                                        "!r", "print", "print 0", "r := 0", "\\x. x"};
    Terms simple = {0};
    for (size_t i = 0; i < LENGTH(texts); i++)
        vector_push(&simple, program_from_string(texts[i]));
    Map seen = {0};
    for (size_t i = 0; i < subterms->count; i++) {
        const Term *term = subterms->items[i];
        if (term->kind == TERM_LAMBDA && !map_put(&seen, term->lambda.parameter, true))
            vector_push(&simple, term_variable(term->lambda.parameter));
    }
    return simple;
}

typedef struct {
    const Term *term;
    size_t weight;
    size_t order;
} Simplification;

typedef VECTOR(Simplification) Simplifications;

static int compare_simplifications(const void *left_item, const void *right_item) {
    const Simplification *left = left_item;
    const Simplification *right = right_item;
    if (left->weight != right->weight)
        return left->weight < right->weight ? -1 : 1;
    return left->order < right->order ? -1 : 1;
}

static void offer(Simplifications *candidates, Map *seen, const Term *term, size_t bound) {
    if (weight(term) < bound && term_is_closed(term) &&
        !map_put(seen, name_of(term_string(term)), true))
        vector_push(candidates, (Simplification){term, weight(term), candidates->count});
}

// The closed terms one step from `term`, lightest first.
static Terms simpler_terms(const Term *term) {
    Terms subterms = {0};
    add_subterms(&subterms, term);
    Terms simple = simple_terms(&subterms);
    Simplifications candidates = {0};
    Map seen = {0};
    size_t bound = weight(term);
    for (size_t i = 0; i < subterms.count; i++) {
        const Term *old = subterms.items[i];
        Terms others = {0};
        add_subterms(&others, old);
        add_reducts(&others, old);
        for (size_t j = 0; j < simple.count; j++)
            vector_push(&others, simple.items[j]);
        for (size_t j = 0; j < others.count; j++) {
            const Term *other = others.items[j];
            if (weight(other) >= weight(old))
                continue;
            offer(&candidates, &seen, term_replace(term, old, other, (long)i), bound);
            offer(&candidates, &seen, term_replace(term, old, other, -1), bound);
        }
    }
    if (candidates.count > 0)
        qsort(candidates.items, candidates.count, sizeof(Simplification), compare_simplifications);
    Terms sorted = {0};
    for (size_t i = 0; i < candidates.count; i++)
        vector_push(&sorted, candidates.items[i].term);
    return sorted;
}

Finding shrink(const Subject *subject, const Term *term) {
    Subject hasty = *subject;
    hasty.seconds = SHRINKING_SECONDS;
    Terms steps = {0};
    while (term) {
        vector_push(&steps, term);
        const Trial *next =
            search(&hasty, supply_of_terms(simpler_terms(term), subject->semantics)).trial;
        term = next ? next->term : NULL;
    }
    Finding finding = {0};
    while (!finding.trial && steps.count > 0)
        finding = search_term(subject, steps.items[--steps.count]);
    return finding;
}
