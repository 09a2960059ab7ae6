#include "harness/prove/soundness.h"

#include "core/rules/overlap.h"
#include "core/syntax/printer.h"
#include "harness/prove/conversion_words.h"
#include "harness/prove/words.h"

enum { MOST_FAILED_MEMBERS = 8 };

const char *soundness_name(Soundness soundness) {
    static const char *const names[] = {"proved", "unknown", "refuted"};
    return names[soundness];
}

int soundness_exit_code(Soundness soundness) {
    static const int codes[] = {0, 3, 1};
    return codes[soundness];
}

bool soundness_applies(const Variant *variant) {
    Semantics semantics = semantics_of(variant->evaluator);
    bool modelled = semantics.strategy == STRATEGY_NEED ||
                    (semantics.strategy == STRATEGY_VALUE_LTR && !semantics.reentrant);
    return variant->evaluator->equations || (variant->evaluator->algorithm && modelled);
}

static const char *where_it_stopped(const Proof *proof) {
    if (proof->conversion)
        return string_format("the proof stops here: %s", words_of_failed_goal(proof->conversion));
    if (proof->leads.count == 0)
        return "the proof has too many cases";
    const JudgedCase *lead = &proof->leads.items[0];
    const char *solver =
        lead->solution.kind == SOLUTION_NO_SOLVER
            ? "; only Z3 can tell whether any integers are so: install the package z3"
        : lead->solution.kind == SOLUTION_UNDECIDED ? "; Z3 cannot tell whether any integers are so"
                                                    : "";
    return string_format("the proof stops here: %s%s", words_of_mismatch(lead->found), solver);
}

static void prove_members(const Algorithm *algorithm, Judgement *judgement, JudgeOptions options) {
    size_t failed = 0;
    for (size_t i = 0; i < judgement->members && failed < MOST_FAILED_MEMBERS; i++) {
        Proof *proof = NEW_ARRAY(Proof, 1);
        *proof = (options.well_typed ? proof_if_well_typed : proof_of)(
            algorithm, judgement->first + i, options.keep_cases);
        vector_push(&judgement->proofs, proof);
        judgement->needs_types |= proof->needs_types;
        if (proof->proved && proof->loses_tail_call && !judgement->warning)
            judgement->warning = words_of_lost_tail_call(proof->loses_tail_call);
        if (proof->conversion && proof->conversion->kind == CONVERTS_BY_ETA &&
            !judgement->uses_eta) {
            judgement->uses_eta = true;
            judgement->warning = words_of_eta(proof->conversion);
        }
        if (proof->proved && proof->relies_on && !failed)
            judgement->reason = string_format("as %s comes first, and leaves it only atoms",
                                              proof->relies_on->name);
        if (!proof->proved && failed++ == 0) {
            judgement->soundness = SOUNDNESS_UNKNOWN;
            judgement->member = proof->rule;
            judgement->reason = where_it_stopped(proof);
        }
    }
}

static bool is_proved_if_well_typed(const Algorithm *algorithm, const Judgement *judgement) {
    for (size_t i = 0; i < judgement->members; i++)
        if (!proof_if_well_typed(algorithm, judgement->first + i, false).proved)
            return false;
    return true;
}

typedef struct {
    const Variant *variant;
    const Judgements *all;
    Judgement *accused;
} Accusation;

static void note_rule_wrong_alone(Judgement *judgement, const Rules *rules, const Term *program) {
    size_t position = judgement->first;
    while (rules->items[position] != judgement->member)
        position++;
    const Rule *hider = rule_hidden_by(rules, 0, position);
    judgement->reason = string_format("%s; taken alone the rule goes wrong on `%s`, but %s",
                                      judgement->reason, program_string(program),
                                      hider ? string_format("%s hides it", hider->name)
                                            : "no program showed that in this set");
}

static void seek_refutation(void *data) {
    const Accusation *accusation = data;
    const Algorithm *algorithm = accusation->all->algorithm;
    Judgement *accused = accusation->accused;
    Rules company = {0};
    Proofs suspects = {0};
    for (size_t i = 0; i < accusation->all->judgements.count; i++) {
        const Judgement *judgement = accusation->all->judgements.items[i];
        for (size_t j = 0; j < judgement->proofs.count; j++) {
            const Proof *proof = judgement->proofs.items[j];
            if (!proof->proved && judgement == accused)
                vector_push(&suspects, proof);
            if (proof->proved ? !proof->relies_on : judgement == accused)
                vector_push(&company, algorithm->rules.items[judgement->first + j]);
        }
    }
    Refutation refutation =
        refute(accusation->variant, algorithm, company, suspects, accusation->all->well_typed);
    if (!refutation.proof)
        return;
    accused->member = refutation.proof->rule;
    if (!refutation.on_variant.trial) {
        accused->reason = where_it_stopped(refutation.proof);
        note_rule_wrong_alone(accused, &algorithm->rules, refutation.program);
        return;
    }
    accused->soundness = SOUNDNESS_REFUTED;
    accused->counterexample = refutation.on_variant;
    const Conversion *conversion = refutation.proof->conversion;
    accused->reason = conversion        ? words_of_failed_goal(conversion)
                      : refutation.lead ? words_of_mismatch(refutation.lead)
                                        : "the sides differ on this program";
}

static void show_progress(JudgeOptions options, const char *activity, const Judgement *judgement) {
    if (options.show_progress && judgement)
        fprintf(stderr, "\r\033[K%s %s", activity, judgement->name);
    else if (options.show_progress)
        fputs("\r\033[K", stderr);
}

Judgements soundness_judge(const Variant *variant, JudgeOptions options) {
    Judgements all = {.algorithm = variant_algorithm(variant), .well_typed = options.well_typed};
    if (!all.algorithm)
        all.algorithm = variant->evaluator->equations(variant, &all.extent);
    const Rules *rules = &all.algorithm->rules;
    for (size_t first = 0, end = 0; first < rules->count; first = end) {
        Name name = rules->items[first]->declaration;
        while (end < rules->count && rules->items[end]->declaration == name)
            end++;
        Judgement *judgement = NEW(Judgement, name, .first = first, end - first);
        show_progress(options, "proving", judgement);
        prove_members(all.algorithm, judgement, options);
        all.needs_types |= judgement->needs_types;
        if (judgement->soundness != SOUNDNESS_PROVED && !options.well_typed &&
            is_proved_if_well_typed(all.algorithm, judgement))
            judgement->hint = "the sides differ only where the left one ends in a type error: "
                              "--well-typed proves this rule";
        vector_push(&all.judgements, judgement);
    }
    for (size_t i = 0; i < all.judgements.count; i++) {
        Judgement *judgement = all.judgements.items[i];
        if (judgement->soundness > all.soundness)
            all.soundness = judgement->soundness;
        // No program can be blamed on an equation: it does not fire.
        if (judgement->soundness == SOUNDNESS_PROVED || !variant->evaluator->algorithm ||
            (options.stop_when_refuted && all.soundness == SOUNDNESS_REFUTED))
            continue;
        show_progress(options, "looking for a program that refutes", judgement);
        Outcome outcome = attempt(seek_refutation, &(Accusation){variant, &all, judgement});
        if (outcome.status != STATUS_OK)
            judgement->reason =
                string_format("%s; the search for a program failed: %s", judgement->reason,
                              strings_split(outcome.message, '\n').items[0]);
        if (judgement->soundness > all.soundness)
            all.soundness = judgement->soundness;
    }
    show_progress(options, NULL, NULL);
    return all;
}

typedef struct {
    const Variant *variant;
    JudgeOptions options;
    Judgements all;
} Question;

static void answer(void *data) {
    Question *question = data;
    if (soundness_applies(question->variant))
        question->all = soundness_judge(question->variant, question->options);
}

Soundness soundness_assuming(const Variant *variant, bool well_typed, bool *needs_types) {
    Question question = {
        variant, {.stop_when_refuted = true, .well_typed = well_typed}, {SOUNDNESS_UNKNOWN}};
    attempt(answer, &question);
    *needs_types = question.all.needs_types;
    return question.all.soundness;
}

Soundness soundness_of(const Variant *variant) {
    return soundness_assuming(variant, false, &(bool){0});
}

const Proven *soundness_for_check(const Variant *variant, bool well_typed) {
    if (!soundness_applies(variant) || !variant->evaluator->algorithm)
        return NULL;
    Judgements all = soundness_judge(
        variant, (JudgeOptions){.stop_when_refuted = true, .well_typed = well_typed});
    bool *proved = NEW_ARRAY(bool, all.algorithm->rules.count + 1);
    Proven *proven = NEW(Proven, proved);
    for (size_t i = 0; i < all.judgements.count; i++) {
        const Judgement *judgement = all.judgements.items[i];
        for (size_t j = 0; j < judgement->proofs.count; j++)
            proved[judgement->first + j] = judgement->proofs.items[j]->proved;
        if (judgement->warning)
            vector_push(&proven->warnings,
                        string_format("in %s, %s", judgement->name, judgement->warning));
        if (judgement->soundness == SOUNDNESS_REFUTED)
            return NEW(Proven, proved, .refuted = judgement->member->name, judgement->reason,
                       judgement->counterexample, judgement->hint);
    }
    return proven;
}
