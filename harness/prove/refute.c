#include "harness/prove/refute.h"

#include "core/rules/rewrite.h"
#include "harness/check/shrink.h"
#include "harness/check/terms/instances.h"
#include "harness/prove/interpreted.h"
#include "harness/prove/separation.h"
#include "harness/prove/witness.h"

enum { WITNESSES_A_LEAD = 30, INSTANCES = 4000, RANDOM_PROGRAMS = 2000, RESERVE = 1000000 };

typedef struct {
    const Proof *proof;
    const RuleTemplate *template;
    Tally *firings;
} Suspect;

typedef struct {
    VECTOR(Suspect) suspects;
    const Rewriter *whole; // of the variant
    Subject subject;
    // For witnesses.
    const Suspect *suspect;
    const JudgedCase *lead;
} Inquiry;

static Trials probed(const Inquiry *inquiry, size_t number, const Term *term) {
    return term ? trials_probing(term, inquiry->subject.semantics, supply_random(0, number))
                : (Trials){0};
}

static Trials witness_group(const void *data, size_t number) {
    const Inquiry *inquiry = data;
    return probed(inquiry, number,
                  witness_of(inquiry->suspect->template, inquiry->lead, supply_random(1, number)));
}

static Trials separation_group(const void *data, size_t number) {
    const Suspect *suspect = ((const Inquiry *)data)->suspect;
    return probed(data, number,
                  separation_of(suspect->template, suspect->proof, supply_random(1, number)));
}

static Trials instance_group(const void *data, size_t number) {
    const Inquiry *inquiry = data;
    const Suspect *suspect = &inquiry->suspects.items[number % inquiry->suspects.count];
    return probed(inquiry, number, rule_instance(suspect->template, supply_random(1, number)));
}

static Trials random_group(const void *data, size_t number) {
    return probed(data, number, random_program(supply_random(1, number)));
}

typedef struct {
    const Rewriter *rewriter;
    const Term *term;
    unsigned native;
} Translation;

static void translate(void *data) {
    const Translation *translation = data;
    rewriter_translate(translation->rewriter, purify(translation->term, translation->native), NULL);
}

// A set that lacks a rule may yet translate the term once that is shrunk.
static bool variant_fires_suspect(const Term *term, const void *filter) {
    const Inquiry *inquiry = filter;
    for (size_t i = 0; i < inquiry->suspects.count; i++)
        inquiry->suspects.items[i].firings->count = 0;
    attempt(translate,
            &(Translation){inquiry->whole, term, inquiry->subject.variant->evaluator->native});
    for (size_t i = 0; i < inquiry->suspects.count; i++)
        if (inquiry->suspects.items[i].firings->count > 0)
            return true;
    return false;
}

static bool has_fired(const Subject *subject, const Finding *finding, const Rule *rule) {
    for (size_t i = 0; i < subject->rules.count; i++)
        if (finding->fired[i] && string_equal(subject->rules.items[i]->name, rule->name))
            return true;
    return false;
}

static size_t position_of(const Rules *rules, const Rule *rule) {
    size_t position = 0;
    while (rules->items[position] != rule)
        position++;
    return position;
}

// The first difference, with the suspect and the lead set if it is a witness of theirs.
static Finding find_difference(Inquiry *inquiry, bool thorough) {
    Finding finding = {0};
    for (size_t i = 0; i < inquiry->suspects.count; i++) {
        inquiry->suspect = &inquiry->suspects.items[i];
        if (inquiry->suspect->proof->conversion)
            finding = search(&inquiry->subject,
                             (Supply){WITNESSES_A_LEAD, separation_group, inquiry, RESERVE});
        if (finding.trial)
            return finding;
        for (size_t j = 0; j < inquiry->suspect->proof->leads.count; j++) {
            inquiry->lead = &inquiry->suspect->proof->leads.items[j];
            finding = search(&inquiry->subject,
                             (Supply){WITNESSES_A_LEAD, witness_group, inquiry, RESERVE});
            if (finding.trial)
                return finding;
        }
    }
    inquiry->suspect = NULL;
    if (thorough)
        finding = search(&inquiry->subject, (Supply){INSTANCES, instance_group, inquiry, RESERVE});
    if (thorough && !finding.trial)
        finding =
            search(&inquiry->subject, (Supply){RANDOM_PROGRAMS, random_group, inquiry, RESERVE});
    return finding;
}

static Refutation convict(const Inquiry *inquiry, const Finding *finding) {
    for (size_t i = 0; finding->trial && i < inquiry->suspects.count; i++) {
        const Suspect *suspect = &inquiry->suspects.items[i];
        const JudgedCases *leads = &suspect->proof->leads;
        const JudgedCase *lead = suspect == inquiry->suspect ? inquiry->lead : leads->items;
        if (has_fired(&inquiry->subject, finding, suspect->proof->rule))
            return (Refutation){suspect->proof, lead ? lead->found : NULL, finding->trial->term};
    }
    return (Refutation){0};
}

static Refutation confirm(const Variant *variant, const Inquiry *inquiry, const Finding *finding) {
    Refutation refutation = convict(inquiry, finding);
    if (!refutation.proof)
        return refutation;
    Subject real =
        subject_unmeasured(variant->prepared ? variant : variant_open(variant->specification));
    real.well_typed = inquiry->subject.well_typed;
    Finding on_variant = search_term(&real, refutation.program);
    if (on_variant.trial && has_fired(&real, &on_variant, refutation.proof->rule))
        refutation.on_variant = on_variant;
    return refutation;
}

Refutation refute(const Variant *variant, const Algorithm *algorithm, Rules company,
                  Proofs suspects, bool well_typed) {
    Inquiry *inquiry = NEW(Inquiry, .whole = rewriter_new(algorithm),
                           .subject = subject_of(interpreted_selection(algorithm, company)));
    inquiry->subject.admits = variant_fires_suspect;
    inquiry->subject.filter = inquiry;
    inquiry->subject.well_typed = well_typed;
    Rules alone = {0};
    for (size_t i = 0; i < suspects.count; i++) {
        const Rule *rule = suspects.items[i]->rule;
        size_t position = position_of(&company, rule);
        vector_push(&alone, company.items[position]);
        vector_push(&inquiry->suspects,
                    (Suspect){suspects.items[i], subject_template(&inquiry->subject, position),
                              tally_named("rule", rule->name)});
    }
    Finding first = find_difference(inquiry, true);
    if (first.trial) {
        Finding smallest = shrink(&inquiry->subject, first.trial->term);
        Refutation refutation = confirm(variant, inquiry, &smallest);
        return refutation.on_variant.trial ? refutation : confirm(variant, inquiry, &first);
    }
    inquiry->subject = subject_of(interpreted_selection(algorithm, alone));
    inquiry->subject.well_typed = well_typed;
    first = find_difference(inquiry, false);
    if (first.trial)
        first = shrink(&inquiry->subject, first.trial->term);
    return convict(inquiry, &first);
}
