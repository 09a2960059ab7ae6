// Taking a rule away is not evidence enough. An innocent rule may be what leads to the guilty one,
// and the guilty one may be a rule that the set cannot do without. So the first question about a
// suspect is whether terms differ even where it does not fire, and removal decides among the rest.
#include "harness/check/blame.h"

enum { ALIBI_TERMS = 4000 };

typedef enum { STILL_DIFFERS, CANNOT_TELL, REPAIRED } Effect;

typedef struct {
    const char *specification;
    const Term *term;
    Effect effect;
} Change;

static void try_change(void *data) {
    Change *change = data;
    Subject changed = subject_of(variant_open(change->specification));
    Finding finding = search_term(&changed, change->term);
    if (finding.trial)
        change->effect = STILL_DIFFERS;
    else if (finding.totals.agreed > 0)
        change->effect = REPAIRED;
}

static Effect effect_of(const Subject *subject, const char *modifier, const Term *term) {
    Change change = {string_format("%s:%s", subject->variant->specification, modifier), term,
                     CANNOT_TELL};
    attempt(try_change, &change);
    return change.effect;
}

typedef struct {
    Subject subject;
    uint64_t seed;
    bool holds;
} Alibi;

static void seek_alibi(void *data) {
    Alibi *alibi = data;
    Vector stages = plan_stages(&alibi->subject, (Budget){alibi->seed, ALIBI_TERMS});
    alibi->holds = plan_run(&alibi->subject, &stages).trial != NULL;
}

static bool differs_without_firing(const Subject *subject, size_t rule, uint64_t seed) {
    Alibi alibi = {*subject, seed};
    alibi.subject.avoided = subject->tallies.items[rule];
    attempt(seek_alibi, &alibi);
    return alibi.holds;
}

Blame blame(const Subject *subject, const Finding *counterexample, uint64_t seed) {
    const Term *term = counterexample->trial->term;
    Blame verdict = {0};
    int strongest = -1;
    for (size_t i = 0; i < subject->rules.count; i++) {
        if (!counterexample->fired[i])
            continue;
        const char *name = ((const RuleOutline *)subject->rules.items[i])->name;
        vector_push(&verdict.fired, name);
        Effect effect = effect_of(subject, string_format("without=%s", name), term);
        int evidence = (int)effect + (differs_without_firing(subject, i, seed) ? 0 : REPAIRED + 1);
        if (evidence > strongest) {
            strongest = evidence;
            verdict.guilty.count = 0;
            verdict.removal_repairs = effect == REPAIRED;
        }
        if (evidence == strongest)
            vector_push(&verdict.guilty, name);
    }
    verdict.needs_pre_evaluation = verdict.fired.count > 0 &&
                                   !string_equal(variant_rules(subject->variant).pre_eval, "off") &&
                                   effect_of(subject, "pre=off", term) == REPAIRED;
    return verdict;
}
