// Taking a rule away is not evidence enough. An innocent rule may be what leads to the guilty one,
// and the guilty one may be a rule that the set cannot do without. So the first question about a
// suspect is whether terms differ even where it does not fire, and removal decides among the rest.
#include "harness/check/blame.h"

// The longer search is only for suspects that the shorter one leaves level.
enum { SHORT_SEARCH = 1500, LONG_SEARCH = 20000 };

typedef enum { STILL_DIFFERS, CANNOT_TELL, REPAIRED } Effect;

typedef struct {
    const char *specification;
    const Term *term;
    Effect effect;
    bool well_typed;
} Change;

static void try_change(void *data) {
    Change *change = data;
    Subject changed = subject_of(variant_open(change->specification));
    changed.well_typed = change->well_typed;
    Finding finding = search_term(&changed, change->term);
    if (finding.trial)
        change->effect = STILL_DIFFERS;
    else if (finding.totals.agreed > 0)
        change->effect = REPAIRED;
}

static Effect effect_of(const Subject *subject, const char *modifier, const Term *term) {
    Change change = {string_format("%s:%s", subject->variant->specification, modifier), term,
                     CANNOT_TELL, subject->well_typed};
    attempt(try_change, &change);
    return change.effect;
}

typedef struct {
    Subject subject;
    Budget budget;
    bool holds;
} Alibi;

static void seek_alibi(void *data) {
    Alibi *alibi = data;
    CheckStages stages = stages_for(&alibi->subject, alibi->budget);
    alibi->holds = stages_run(&alibi->subject, &stages).trial != NULL;
}

static bool differs_without_firing(const Subject *subject, const char *rule, Budget budget) {
    Alibi alibi = {*subject, budget};
    alibi.subject.avoided = tally_named("rule", rule);
    attempt(seek_alibi, &alibi);
    return alibi.holds;
}

// Keeps the suspects with no alibi on which removal has the best effect. If all have one, there are
// several faults, and removal decides alone.
static void narrow(Blame *verdict, const Subject *subject, const Term *term, Budget budget) {
    Strings by_effect[REPAIRED + 1] = {0};
    Strings suspects = verdict->guilty;
    for (size_t i = 0; i < suspects.count; i++) {
        const char *rule = suspects.items[i];
        vector_push(&by_effect[effect_of(subject, string_format("without=%s", rule), term)], rule);
    }
    verdict->guilty = (Strings){0};
    for (int ask_alibi = suspects.count > 1; ask_alibi >= 0; ask_alibi--)
        for (int effect = REPAIRED; effect >= 0 && verdict->guilty.count == 0; effect--) {
            verdict->removal_repairs = effect == REPAIRED;
            for (size_t i = 0; i < by_effect[effect].count; i++) {
                const char *rule = by_effect[effect].items[i];
                if (!ask_alibi || !differs_without_firing(subject, rule, budget))
                    vector_push(&verdict->guilty, rule);
            }
        }
}

Blame blame(const Subject *subject, const Finding *counterexample, const char *convicted,
            uint64_t seed) {
    const Term *term = counterexample->trial->term;
    Blame verdict = {0};
    for (size_t i = 0; i < subject->rules.count; i++)
        if (counterexample->fired[i])
            vector_push(&verdict.fired, subject->rules.items[i]->name);
    if (convicted)
        vector_push(&verdict.guilty, convicted);
    else
        verdict.guilty = verdict.fired;
    narrow(&verdict, subject, term, (Budget){seed, SHORT_SEARCH});
    if (verdict.guilty.count > 1)
        narrow(&verdict, subject, term, (Budget){seed, LONG_SEARCH});
    verdict.needs_pre_evaluation = verdict.fired.count > 0 &&
                                   !string_equal(variant_rules(subject->variant).pre_eval, "off") &&
                                   effect_of(subject, "pre=off", term) == REPAIRED;
    return verdict;
}
