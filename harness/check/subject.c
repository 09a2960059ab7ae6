#include "harness/check/subject.h"

#include "core/rules/algorithm.h"
#include "core/syntax/match.h"

enum { MEASURED_NODES = 2000, SLOW_LOAD_BATCH = 100 };

typedef struct {
    const Variant *variant;
    const Term *term;
    void *code;
} Loading;

static void load(void *data) {
    Loading *loading = data;
    loading->code = variant_load(loading->variant, loading->term);
}

void subject_forget_firings(const Subject *subject) {
    for (size_t i = 0; i < subject->tallies.count; i++)
        subject->tallies.items[i]->count = 0;
}

Outcome subject_load(const Subject *subject, const Term *term, void **code) {
    Loading loading = {subject->variant, term};
    Outcome outcome = attempt(load, &loading);
    *code = loading.code;
    return outcome;
}

// \x1 ... xn. xn ... x1
static const Term *nested_abstractions(int depth) {
    const Term *term = NULL;
    for (int i = depth; i > 0; i--) {
        const Term *variable = term_variable(name_of(string_format("x%d", i)));
        term = term ? term_apply(term, variable) : variable;
    }
    for (int i = depth; i > 0; i--)
        term = term_lambda(name_of(string_format("x%d", i)), term);
    return term;
}

// Pre-evaluation may fold much code into one constant, so firings count as well.
static size_t work_of_load(const Subject *subject, const void *code) {
    size_t firings = 0;
    for (size_t i = 0; i < subject->tallies.count; i++)
        firings += subject->tallies.items[i]->count;
    size_t size = variant_code_size(subject->variant, code);
    return size > firings ? size : firings;
}

// Measured while that is cheap, and then continued at the rate of the last two levels.
static void measure_growth(Subject *subject) {
    size_t *growth = subject->growth;
    size_t work = 0;
    for (int depth = 1; depth <= SUBJECT_MAX_DEPTH; depth++) {
        if (work > MEASURED_NODES && depth > 3) {
            size_t next = growth[depth - 2] * growth[depth - 1] / growth[depth - 3];
            growth[depth] = next < limits_code_size(0) ? next + 1 : limits_code_size(0);
            continue;
        }
        void *code;
        subject_forget_firings(subject);
        Outcome outcome = subject_load(subject, nested_abstractions(depth), &code);
        if (outcome.status != STATUS_OK && (outcome.status != STATUS_TOO_LARGE || depth <= 3))
            fail_with(&outcome);
        work = code ? work_of_load(subject, code) : limits_code_size(0);
        growth[depth] = work / (size_t)depth + 1;
    }
}

bool loads_slowly(const Evaluator *evaluator) {
    return evaluator->features & FEATURE_SLOW_LOAD;
}

Subject subject_unmeasured(const Variant *variant) {
    bool slow = loads_slowly(variant->evaluator);
    Subject subject = {variant, semantics_of(variant->evaluator),
                       .batch = slow ? SLOW_LOAD_BATCH : 1, .seconds = 0.5};
    subject.semantics.pure = variant->evaluator->features & FEATURE_PURE_ONLY;
    subject.uses_eta = subject.semantics.pure && variant_uses_eta(variant);
    if (!variant_has_rules(variant))
        return subject;
    subject.rules = variant_rules(variant).rules;
    subject.algorithm = variant_algorithm(variant);
    for (size_t i = 0; i < subject.rules.count; i++) {
        const RuleOutline *rule = subject.rules.items[i];
        vector_push(&subject.tallies, tally_named("rule", rule->name));
    }
    return subject;
}

Subject subject_of(const Variant *variant) {
    Subject subject = subject_unmeasured(variant);
    if (variant_has_rules(variant))
        measure_growth(&subject);
    return subject;
}

const RuleTemplate *subject_template(const Subject *subject, size_t rule) {
    return template_of(subject->rules.items[rule],
                       subject->algorithm ? subject->algorithm->rules.items[rule] : NULL,
                       subject->semantics.pure);
}

// The abstractions that stand around a child once its parent is purified.
static size_t abstractions_around(const Term *term, size_t position) {
    bool suspends =
        term->kind == TERM_IF || term->kind == TERM_SEQUENCE || term->kind == TERM_LETREC;
    size_t suspensions = term->kind == TERM_LETREC ? position : suspends && position > 0;
    return term_binder_count(term, position) + suspensions;
}

static size_t expected_nodes(const Subject *subject, const Term *term, size_t depth) {
    if (term_child_count(term) == 0)
        return subject->growth[depth < SUBJECT_MAX_DEPTH ? depth : SUBJECT_MAX_DEPTH];
    size_t nodes = 0;
    for (size_t i = 0; i < term_child_count(term); i++)
        nodes += expected_nodes(subject, term_child(term, i), depth + abstractions_around(term, i));
    return nodes;
}

size_t subject_expected_nodes(const Subject *subject, const Term *term) {
    return expected_nodes(subject, matches_lower(term, false), 0);
}
