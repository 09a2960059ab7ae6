#include <unistd.h>

#include "core/syntax/printer.h"
#include "harness/cli/command.h"
#include "harness/json/document.h"
#include "harness/prove/soundness.h"
#include "harness/prove/words.h"

// A family is shown by one member: the one in question, or else the last, which passes on most.
static const char *trace_of(const Judgement *judgement) {
    const Proof *shown = judgement->proofs.items[judgement->proofs.count - 1];
    for (size_t i = 0; i < judgement->proofs.count; i++)
        if (judgement->proofs.items[i]->rule == judgement->member)
            shown = judgement->proofs.items[i];
    Text text = {0};
    words_trace(&text, shown);
    return text_string(&text);
}

static void write_judgement(Text *out, const Variant *variant, const Judgement *judgement) {
    text_format(out, "  %-7s  %s", soundness_name(judgement->soundness), judgement->name);
    if (judgement->members > 1)
        text_format(out, " (%zu members)", judgement->members);
    if (judgement->needs_types && judgement->soundness == SOUNDNESS_PROVED)
        text_add(out, ", if well-typed");
    if (judgement->member && judgement->member->name != judgement->name)
        text_format(out, ", at %s", judgement->member->name);
    if (judgement->reason)
        text_format(out, "%s%s", judgement->member ? "\n    " : ", ", judgement->reason);
    text_add_char(out, '\n');
    if (judgement->soundness == SOUNDNESS_REFUTED)
        check_describe_difference(out, "    ", variant, &judgement->counterexample);
    if (judgement->warning)
        text_format(out, "    warning: %s\n", judgement->warning);
    if (judgement->hint)
        text_format(out, "    hint: %s\n", judgement->hint);
}

static void print_text(const Variant *variant, const Judgements *all, bool trace) {
    Text out = {0};
    text_format(&out, "%s: %s%s%s", variant->name, soundness_name(all->soundness),
                all->extent ? ", " : "", all->extent ? all->extent : "");
    if (all->well_typed)
        text_format(&out, ", %sif well-typed: where the left side ends in no type error",
                    all->soundness == SOUNDNESS_PROVED ? "" : "even ");
    text_add_char(&out, '\n');
    for (size_t i = 0; i < all->judgements.count; i++) {
        write_judgement(&out, variant, all->judgements.items[i]);
        if (trace)
            text_add(&out, trace_of(all->judgements.items[i]));
    }
    text_write(&out, stdout);
    fflush(stdout);
}

static void set_text(json_t *object, const char *key, const char *text) {
    if (text)
        json_object_set_new(object, key, document_string(text));
}

static json_t *judgement_json(const Judgement *judgement, bool trace) {
    json_t *object = json_object();
    set_text(object, "name", judgement->name);
    set_text(object, "verdict", soundness_name(judgement->soundness));
    json_object_set_new(object, "members", json_integer((json_int_t)judgement->members));
    set_text(object, "member", judgement->member ? judgement->member->name : NULL);
    set_text(object, "reason", judgement->reason);
    set_text(object, "warning", judgement->warning);
    set_text(object, "hint", judgement->hint);
    if (judgement->needs_types)
        json_object_set_new(object, "well_typed", json_true());
    if (judgement->uses_eta)
        json_object_set_new(object, "eta", json_true());
    const Trial *trial = judgement->counterexample.trial;
    if (trial) {
        set_text(object, "program", program_string(trial->term));
        set_text(object, "expected", behaviour_describe(&trial->expected));
        set_text(object, "actual", behaviour_describe(&judgement->counterexample.actual));
    }
    set_text(object, "trace", trace ? trace_of(judgement) : NULL);
    return object;
}

static json_t *variant_json(const Variant *variant, const Judgements *all, bool trace) {
    json_t *object = json_object();
    set_text(object, "variant", variant->name);
    set_text(object, "verdict", soundness_name(all->soundness));
    set_text(object, "extent", all->extent);
    if (all->well_typed)
        json_object_set_new(object, "well_typed", json_true());
    json_t *rules = json_array();
    for (size_t i = 0; i < all->judgements.count; i++)
        json_array_append_new(rules, judgement_json(all->judgements.items[i], trace));
    json_object_set_new(object, "rules", rules);
    return object;
}

static const Variant *parse_rule_set(const char *specification) {
    const Variant *variant = variant_parse(specification);
    if (!variant->evaluator->equations && !variant_algorithm(variant))
        fail(STATUS_INPUT,
             "`%s` is not a set of rules: it is written in C, so test it with `varelim check %s`",
             variant->name, specification);
    if (!soundness_applies(variant))
        fail(STATUS_INPUT,
             "a proof is for rules that run by value or by need, unlike `%s`: test it with "
             "`varelim check %s`",
             variant->name, specification);
    return variant;
}

static int prove_all(const Arguments *arguments) {
    require_operands(arguments, 1, SIZE_MAX);
    VECTOR(const Variant *) variants = {0};
    for (size_t i = 0; i < arguments->operands.count; i++)
        vector_push(&variants, parse_rule_set(arguments->operands.items[i]));
    bool trace = option_given(arguments, "trace");
    JudgeOptions options = {trace, .show_progress = isatty(STDERR_FILENO),
                            .well_typed = option_given(arguments, "well-typed")};
    json_t *list = option_given(arguments, "json") ? json_array() : NULL;
    Soundness worst = SOUNDNESS_PROVED;
    for (size_t i = 0; i < variants.count; i++) {
        Judgements all = soundness_judge(variants.items[i], options);
        worst = all.soundness > worst ? all.soundness : worst;
        if (list)
            json_array_append_new(list, variant_json(variants.items[i], &all, trace));
        else
            print_text(variants.items[i], &all, trace);
    }
    if (list)
        fputs(document_print(list, JSON_INDENT(2)), stdout);
    return soundness_exit_code(worst);
}

static const Command prove = {
    .name = "prove",
    .rank = 49,
    .operands = "VARIANT...",
    .summary = "prove or refute each rule of a set",
    .description =
        "A rule is proved if both its sides behave alike in every program, refuted if\n"
        "a program was found that goes wrong, and otherwise unknown. The exit code is\n"
        "0 if all are proved, 1 if one is refuted, and otherwise 3. A rule that depends\n"
        "on facts about integers needs the package z3. With `strategy need` a rule is\n"
        "proved if its sides are equal by β, or by βη with a warning.",
    .options =
        (const Option[]){
            {"well-typed", 0, NULL, "ignore the cases where the left side ends in a type error"},
            {"trace", 0, NULL, "show the two sides of each case side by side"},
            {"json", 0, NULL, "print JSON"},
            {0},
        },
    .example = "varelim prove c2 mine.rules",
    .run = prove_all,
};
REGISTER_COMMAND(prove)
