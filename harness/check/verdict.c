#include "harness/check/verdict.h"
#include "core/syntax/printer.h"

#include <inttypes.h>
#include <string.h>

#include "core/syntax/printer.h"
#include "harness/check/blame.h"
#include "harness/check/shrink.h"

enum { NAMES_SHOWN = 10 };

static const char *shell_word(const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:=,";
    if (*word && word[strspn(word, plain)] == '\0')
        return word;
    Strings pieces = strings_split(word, '\'');
    return string_format("'%s'", strings_join(&pieces, "'\\''"));
}

// The rules for which `chosen` holds, a family as one name: "w, d (12 of 584)".
static const char *list_rules(const Subject *subject, const bool *chosen) {
    const RuleOutlines *rules = &subject->rules;
    Strings names = {0};
    for (size_t start = 0, end = 0; start < rules->count; start = end) {
        const char *name = rules->items[start]->declaration;
        size_t count = 0;
        for (; end < rules->count && string_equal(rules->items[end]->declaration, name); end++)
            count += chosen[end];
        if (count > 0 && count < end - start)
            name = string_format("%s (%zu of %zu)", name, count, end - start);
        if (count > 0)
            vector_push(&names, name);
    }
    size_t more = names.count > NAMES_SHOWN ? names.count - NAMES_SHOWN : 0;
    names.count -= more;
    const char *shown = names.count ? strings_join(&names, ", ") : "none";
    return more ? string_format("%s and %zu more", shown, more) : shown;
}

// Returns whether each rule is proved or tested.
static bool report_coverage(Text *out, const Subject *subject, const Proven *proven,
                            const bool *fired) {
    enum { NEITHER, ONLY_TESTED, ONLY_PROVED, BOTH, STANDINGS };
    size_t rules = subject->rules.count;
    size_t sizes[STANDINGS] = {0};
    bool *has = NEW_ARRAY(bool, STANDINGS *rules);
    for (size_t i = 0; i < rules; i++) {
        size_t standing = (proven && proven->proved[i] ? ONLY_PROVED : NEITHER) + fired[i];
        sizes[standing]++;
        has[standing * rules + i] = true;
    }
    text_format(out, "  proved: %zu of %zu rules", sizes[ONLY_PROVED] + sizes[BOTH], rules);
    if (sizes[ONLY_PROVED] > 0)
        text_format(out, "; of those, never fired: %s",
                    list_rules(subject, has + ONLY_PROVED * rules));
    else if (sizes[NEITHER] == 0)
        text_add(out, "; every rule fired");
    text_format(out, "\n  only tested: %s; neither proved nor fired: %s\n",
                list_rules(subject, has + ONLY_TESTED * rules), list_rules(subject, has));
    for (size_t i = 0; proven && i < proven->warnings.count; i++)
        text_format(out, "  warning: %s\n", proven->warnings.items[i]);
    return sizes[NEITHER] == 0;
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
    if (subject->well_typed)
        text_format(
            out, "  only well-typed terms count, so also left out: %zu that end in a type error\n",
            totals->ill_typed);
    if (subject->semantics.pure)
        text_format(
            out, "  only data is compared, so also left out: %zu that fail or give a function%s\n",
            totals->without_data,
            subject->uses_eta ? string_format(", %zu on which η may show", totals->showing_eta)
                              : "");
    if (subject->batch > 1)
        text_format(out, "  each load runs the C compiler, so terms go %zu to a program\n",
                    subject->batch);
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

void check_describe_difference(Text *out, const char *indent, const Variant *variant,
                               const Finding *finding) {
    text_format(out, "%svarelim run -v %s -e %s\n", indent, shell_word(variant->specification),
                shell_word(program_string(finding->trial->term)));
    text_format(out, "%sexpected: %s\n", indent, behaviour_describe(&finding->trial->expected));
    text_format(out, "%sactual:   %s\n", indent, behaviour_describe(&finding->actual));
}

static void report_difference(Text *out, const Subject *subject, const Finding *finding) {
    const Variant *variant = subject->variant;
    text_format(out, "%s: differs from the reference (%s) on a term of size %zu\n", variant->name,
                strategy_name(subject->semantics.strategy), term_size(finding->trial->term));
    check_describe_difference(out, "  ", variant, finding);
}

static void explain_finding(Text *out, const Subject *subject, const Finding *first,
                            uint64_t seed) {
    Finding smallest = shrink(subject, first->trial->term);
    if (!smallest.trial &&
        subject->batch > 1) // the fault may need the abstraction that a batch adds
        smallest = shrink(subject, term_apply(term_lambda(name_of("_"), first->trial->term),
                                              term_constant(VALUE_NIL)));
    report_difference(out, subject, smallest.trial ? &smallest : first);
    if (!smallest.trial) {
        text_add(out, "  alone, this term agrees: the fault depends on the terms before it\n");
        return;
    }
    Blame verdict = blame(subject, &smallest, NULL, seed);
    report_blame(out, &verdict);
}

CheckResult check_with_proofs(const Variant *variant, const Proven *proven, Budget budget,
                              Text *out) {
    Subject subject = subject_of(variant);
    subject.well_typed = budget.well_typed;
    if (proven && proven->refuted) {
        report_difference(out, &subject, &proven->counterexample);
        Blame verdict = blame(&subject, &proven->counterexample, proven->refuted, budget.seed);
        report_blame(out, &verdict);
        text_format(out, "  why: %s\n", proven->reason);
        if (proven->hint)
            text_format(out, "  hint: %s\n", proven->hint);
        return CHECK_DIFFERED;
    }
    CheckStages stages = stages_for(&subject, budget);
    Finding first = stages_run(&subject, &stages);
    if (first.trial) {
        explain_finding(out, &subject, &first, budget.seed);
        return CHECK_DIFFERED;
    }
    report_agreement(out, &subject, &stages, &first, budget.seed);
    bool complete = subject.rules.count == 0 || report_coverage(out, &subject, proven, first.fired);
    return complete || !proven ? CHECK_AGREED : CHECK_INCOMPLETE;
}

bool check_variant(const Variant *variant, Budget budget, Text *out) {
    return check_with_proofs(variant, NULL, budget, out) != CHECK_DIFFERED;
}
