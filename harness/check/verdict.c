#include "harness/check/verdict.h"

#include <inttypes.h>
#include <string.h>

#include "harness/check/blame.h"
#include "harness/check/shrink.h"

static const char *shell_word(const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:=,";
    if (*word && word[strspn(word, plain)] == '\0')
        return word;
    Strings pieces = strings_split(word, '\'');
    return string_format("'%s'", strings_join(&pieces, "'\\''"));
}

static void report_unfired(Text *out, const Subject *subject, const bool *fired) {
    Strings idle = {0};
    for (size_t i = 0; i < subject->rules.count; i++)
        if (!fired[i])
            vector_push(&idle, subject->rules.items[i]->name);
    if (idle.count > 0)
        text_format(out, "  never fired, and so not tested: %s\n", strings_join(&idle, ", "));
    else if (subject->rules.count > 0)
        text_add(out, "  every rule fired\n");
}

static void report_agreement(Text *out, const Subject *subject, const CheckStages *stages,
                             const Finding *finding, uint64_t seed) {
    const Totals *totals = &finding->totals;
    text_format(out, "%s: no difference on %zu terms (seed %" PRIu64 "); a test, not a proof\n",
                subject->variant->name, totals->agreed, seed);
    for (size_t i = 0; i < stages->count; i++) {
        const CheckStage *stage = stages->items[i];
        text_format(out, "  %8zu  %s\n", stage->totals.agreed - stage->totals.probes,
                    stage->description);
    }
    text_format(out, "  %8zu  applications of the functions that those gave\n", totals->probes);
    text_format(out, "  left out: %zu that run too long on the reference, %zu too large here\n",
                totals->undecided, totals->too_large);
    if (subject->batch > 1)
        text_format(out, "  each load runs the C compiler, so terms go %zu to a program\n",
                    subject->batch);
    report_unfired(out, subject, finding->fired);
}

static void report_blame(Text *out, const Blame *verdict) {
    if (verdict->fired.count == 0)
        return;
    const char *guilty = strings_join(&verdict->guilty, ", ");
    text_format(out, "  rules fired: %s\n", strings_join(&verdict->fired, ", "));
    if (verdict->guilty.count > 1)
        text_format(out, "  to blame: one of the rules %s\n", guilty);
    else if (verdict->removal_repairs)
        text_format(out, "  to blame: rule %s (with :without=%s this term agrees)\n", guilty,
                    guilty);
    else
        text_format(out, "  to blame: rule %s\n", guilty);
    if (verdict->needs_pre_evaluation)
        text_add(out, "  pre-evaluation has a part in it: with :pre=off this term agrees\n");
}

static void report_difference(Text *out, const Subject *subject, const Finding *finding) {
    const Variant *variant = subject->variant;
    const Trial *trial = finding->trial;
    text_format(out, "%s: differs from the reference (%s) on a term of size %zu\n", variant->name,
                strategy_name(subject->semantics.strategy), term_size(trial->term));
    text_format(out, "  varelim run -v %s -e %s\n", shell_word(variant->specification),
                shell_word(term_string(trial->term)));
    text_format(out, "  expected: %s\n", behaviour_describe(&trial->expected));
    text_format(out, "  actual:   %s\n", behaviour_describe(&finding->actual));
}

bool check_variant(const Variant *variant, Budget budget, Text *out) {
    Subject subject = subject_of(variant);
    CheckStages stages = stages_for(&subject, budget);
    Finding first = stages_run(&subject, &stages);
    if (!first.trial) {
        report_agreement(out, &subject, &stages, &first, budget.seed);
        return true;
    }
    Finding smallest = shrink(&subject, first.trial->term);
    if (!smallest.trial &&
        subject.batch > 1) // the fault may need the abstraction that a batch adds
        smallest = shrink(&subject, term_apply(term_lambda(name_of("_"), first.trial->term),
                                               term_constant(VALUE_NIL)));
    report_difference(out, &subject, smallest.trial ? &smallest : &first);
    if (!smallest.trial) {
        text_add(out, "  alone, this term agrees: the fault depends on the terms before it\n");
        return false;
    }
    Blame verdict = blame(&subject, &smallest, budget.seed);
    report_blame(out, &verdict);
    return false;
}
