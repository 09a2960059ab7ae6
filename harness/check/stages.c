#include "harness/check/stages.h"

#include "harness/check/terms/instances.h"
#include "harness/check/terms/random_terms.h"
#include "harness/check/terms/small_terms.h"

enum { DEFAULT_TERMS = 50000, DEFAULT_TERMS_SLOW_LOAD = 2000, TERMS_FOR_EACH_INSTANCE = 2000 };
enum { RESERVE_FOR_EACH_TERM = 200 };

typedef struct {
    Semantics semantics;
    uint64_t seed;
    Alphabet alphabet;
    VECTOR(const RuleTemplate *) rules;
} TermOrigin;

static Trials probed(const TermOrigin *origin, size_t number, const Term *term) {
    return term ? trials_probing(term, origin->semantics, supply_random(origin->seed, ~number))
                : (Trials){0};
}

static Trials small_group(const void *data, size_t number) {
    const TermOrigin *origin = data;
    return probed(origin, number, small_term(origin->alphabet, number));
}

static Trials instance_group(const void *data, size_t number) {
    const TermOrigin *origin = data;
    const RuleTemplate *rule = origin->rules.items[number % origin->rules.count];
    return probed(origin, number, rule_instance(rule, supply_random(origin->seed, number)));
}

static Trials random_group(const void *data, size_t number) {
    const TermOrigin *origin = data;
    return probed(origin, number, random_program(supply_random(origin->seed, number)));
}

// Returns the number of terms, which is at most `most`.
static size_t add_small_terms(CheckStages *stages, const TermOrigin *origin, const char *kind,
                              size_t most) {
    int size = 0;
    while (size < SMALL_TERMS_MAX_SIZE && small_terms_count(origin->alphabet, size + 1) <= most)
        size++;
    size_t count = small_terms_count(origin->alphabet, size);
    if (count > 0)
        vector_push(stages,
                    NEW(CheckStage, string_format("all closed %s of size up to %d", kind, size),
                        {count, small_group, origin, SIZE_MAX}));
    return count;
}

CheckStages stages_for(const Subject *subject, Budget budget) {
    size_t terms = budget.terms         ? budget.terms
                   : subject->batch > 1 ? DEFAULT_TERMS_SLOW_LOAD
                                        : DEFAULT_TERMS;
    bool pure = subject->semantics.pure;
    TermOrigin *origin =
        NEW(TermOrigin, subject->semantics, budget.seed, pure ? ALPHABET_PURE : ALPHABET_WHOLE);
    for (size_t i = 0; i < subject->rules.count; i++)
        vector_push(&origin->rules, subject_template(subject, i));
    const TermOrigin *calculus = NEW(TermOrigin, subject->semantics, budget.seed,
                                     pure ? ALPHABET_PURE_CALCULUS : ALPHABET_CALCULUS);
    CheckStages stages = {0};
    size_t left = terms;
    left -= add_small_terms(&stages, origin, pure ? "pure terms" : "terms", terms / 4);
    left -= add_small_terms(&stages, calculus, "λ-terms", terms / 4);
    size_t rules = subject->rules.count;
    if (rules > 0) {
        size_t least = 1 + terms / TERMS_FOR_EACH_INSTANCE;
        if (least > 1 + terms / 2 / rules) // of thousands of members, each is much like the next
            least = 1 + terms / 2 / rules;
        size_t each = left / 2 / rules > least ? left / 2 / rules : least;
        vector_push(&stages,
                    NEW(CheckStage,
                        string_format("instances of each rule's pattern, %zu a rule", each),
                        {each * rules, instance_group, origin, left * RESERVE_FOR_EACH_TERM}));
        left -= left / 2;
    }
    vector_push(&stages, NEW(CheckStage, "random terms",
                             {left, random_group, origin, left * RESERVE_FOR_EACH_TERM}));
    return stages;
}

Finding stages_run(const Subject *subject, const CheckStages *stages) {
    bool *fired = NEW_ARRAY(bool, subject->rules.count + 1);
    Totals all = {0};
    for (size_t i = 0; i < stages->count; i++) {
        CheckStage *stage = stages->items[i];
        Finding finding = search(subject, stage->supply);
        if (finding.trial)
            return finding;
        stage->totals = finding.totals;
        all.agreed += finding.totals.agreed;
        all.probes += finding.totals.probes;
        all.undecided += finding.totals.undecided;
        all.too_large += finding.totals.too_large;
        all.without_data += finding.totals.without_data;
        all.ill_typed += finding.totals.ill_typed;
        all.showing_eta += finding.totals.showing_eta;
        for (size_t rule = 0; rule < subject->rules.count; rule++)
            fired[rule] |= finding.fired[rule];
    }
    return (Finding){.totals = all, .fired = fired};
}
