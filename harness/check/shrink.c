// A step replaces one subterm by a part of itself, by a leaf, or by what it reduces to, or all the
// copies of one subterm at once; or it drops an arm, or a part of a pattern. No step need keep the
// meaning: the smallest result that still differs is taken, and the search starts again from it.
#include "harness/check/shrink.h"

#include <stdlib.h>
#include <string.h>

#include "core/front/program.h"
#include "core/syntax/match.h"
#include "core/syntax/printer.h"
#include "harness/check/terms/editing.h"

// A variant that loops makes each step slow; the result is confirmed with the full time.
static const double SHRINKING_SECONDS = 0.05;

enum { NODE = 1000 };

static size_t pattern_weight(const Pattern *pattern) {
    size_t total = pattern->kind == PATTERN_HEAD ? NODE : 0;
    for (size_t i = 0; i < pattern->parts.count; i++)
        total += pattern_weight(pattern->parts.items[i]);
    return total;
}

// Size first; among terms of one size, those with fewer and plainer constants and effects.
static size_t weight(const Term *term) {
    size_t total = NODE + (term->kind == TERM_GET);
    Arms arms = term_is_match(term) ? match_arms(term) : (Arms){0};
    for (size_t i = 0; i < arms.count; i++)
        total += pattern_weight(arms.items[i].pattern);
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

typedef struct {
    const Name *names; // of the variables that are still to come
    Strings kept;
    long position; // in preorder, from here
} Blanking;

// With `_` for the part at a position.
static const Pattern *blank(const Pattern *pattern, Blanking *blanking) {
    if (blanking->position-- == 0) {
        for (size_t count = pattern_variable_count(pattern); count > 0; count--)
            blanking->names++;
        return NEW(Pattern, PATTERN_WILDCARD);
    }
    if (pattern->kind == PATTERN_VARIABLE)
        vector_push(&blanking->kept, *blanking->names++);
    Pattern *copy = NEW(Pattern, pattern->kind, .head = pattern->head);
    for (size_t i = 0; i < pattern->parts.count; i++)
        vector_push(&copy->parts, blank(pattern->parts.items[i], blanking));
    return copy;
}

// The match with another arm at `position`, or with NULL none there.
static void add_with_arm(Terms *all, const Term *match, size_t position, const Arm *arm) {
    Arms old = match_arms(match);
    Arms arms = {0};
    for (size_t i = 0; i < old.count; i++)
        if (i != position || arm)
            vector_push(&arms, i == position ? *arm : old.items[i]);
    if (arms.count > 0)
        vector_push(all, term_match(match_subject(match), &arms, 0));
}

static void add_simpler_matches(Terms *all, const Term *match) {
    Arms arms = match_arms(match);
    for (size_t i = 0; i < arms.count; i++) {
        add_with_arm(all, match, i, NULL);
        for (long position = 0;; position++) {
            Blanking blanking = {arms.items[i].names.items, .position = position};
            const Pattern *pattern = blank(arms.items[i].pattern, &blanking);
            if (blanking.position >= 0)
                break;
            add_with_arm(all, match, i, &(Arm){pattern, blanking.kept, arms.items[i].body});
        }
    }
}

static void add_reducts(Terms *all, const Term *term) {
    if (term_is_match(term))
        add_simpler_matches(all, term);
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

typedef struct {
    VECTOR(Simplification) found;
    Map seen;
    size_t bound;      // on their weight
    bool has_internal; // the term to shrink has a `@`, so they may
} Simplifications;

static int compare_simplifications(const void *left_item, const void *right_item) {
    const Simplification *left = left_item;
    const Simplification *right = right_item;
    if (left->weight != right->weight)
        return left->weight < right->weight ? -1 : 1;
    return left->order < right->order ? -1 : 1;
}

static void offer(Simplifications *candidates, const Term *term) {
    if (weight(term) >= candidates->bound || !term_is_closed(term) || !matches_are_whole(term))
        return;
    const char *text = program_string(term);
    if ((candidates->has_internal || !strchr(text, '@')) &&
        !map_put(&candidates->seen, name_of(text), true))
        vector_push(&candidates->found,
                    (Simplification){term, weight(term), candidates->found.count});
}

// The closed terms one step from `term`, lightest first.
static Terms simpler_terms(const Term *term) {
    Terms subterms = {0};
    add_subterms(&subterms, term);
    Terms simple = simple_terms(&subterms);
    Simplifications candidates = {.bound = weight(term), strchr(program_string(term), '@') != NULL};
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
            offer(&candidates, term_replace(term, old, other, (long)i));
            offer(&candidates, term_replace(term, old, other, -1));
        }
    }
    if (candidates.found.count > 0)
        qsort(candidates.found.items, candidates.found.count, sizeof(Simplification),
              compare_simplifications);
    Terms sorted = {0};
    for (size_t i = 0; i < candidates.found.count; i++)
        vector_push(&sorted, candidates.found.items[i].term);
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
