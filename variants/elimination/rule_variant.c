// A rule set as a variant: P is purify, C is rewrite.c, and E is expr_run. A shipped set and a
// user's file differ only in when their combinators are compiled.
#include "core/support/suggest.h"
#include "core/system/native.h"
#include "core/system/paths.h"
#include "variants/elimination/rewrite.h"
#include "variants/elimination/shipped.h"

typedef struct {
    const RuleSet *set;
    Vector rules; // those in force
    const char *pre_eval;
    const Algorithm *algorithm;
} Prepared;

// Every collection during a run would mark the rules, and so charge a large set for its size. A
// variant therefore lets them go after its first program, which is the only one that a timed
// process loads. If they are needed again they are read again, and then kept.
typedef struct {
    const Prepared *(*make)(const Variant *variant);
    const Prepared *prepared; // or NULL
    bool has_loaded;
} Holder;

static ShippedSet *all_shipped;

static const Source *read_shipped(const char *name) {
    const ShippedSet *shipped = all_shipped;
    while (!string_equal(shipped->name, name))
        shipped = shipped->next;
    return source_from_string(string_format("%s.rules", name), shipped->text);
}

static const RuleSet *read_set(const Source *source, bool checked) {
    ShippedSets shipped = {.read = read_shipped, .checked = true};
    for (const ShippedSet *each = all_shipped; each; each = each->next)
        vector_push(&shipped.names, each->name);
    return rule_set_read(source, &shipped, checked);
}

static bool answers_to(const Rule *rule, const char *name) {
    return string_equal(rule->name, name) || string_equal(rule->declaration, name);
}

static void require_rule(const Variant *variant, const RuleSet *set, const char *name) {
    Strings declared = {0};
    for (size_t i = 0; i < set->rules.count; i++) {
        const Rule *rule = set->rules.items[i];
        if (answers_to(rule, name))
            return;
        if (strings_find(&declared, rule->declaration) < 0)
            vector_push(&declared, rule->declaration);
    }
    fail(STATUS_INPUT, "`%s` has no rule `%s` (it has %s)%s", variant->evaluator->name, name,
         declared.count ? strings_join(&declared, ", ") : "none", suggest(name, &declared));
}

static Vector rules_in_force(const Variant *variant, const RuleSet *set) {
    Vector removed = {0};
    for (size_t i = 0; i < variant->keys.count; i++)
        if (string_equal(variant->keys.items[i], "without")) {
            require_rule(variant, set, variant->values.items[i]);
            vector_push(&removed, variant->values.items[i]);
        }
    Vector rules = {0};
    for (size_t i = 0; i < set->rules.count; i++) {
        bool kept = true;
        for (size_t j = 0; j < removed.count; j++)
            kept &= !answers_to(set->rules.items[i], removed.items[j]);
        if (kept)
            vector_push(&rules, set->rules.items[i]);
    }
    return rules;
}

static const Prepared *prepare_set(const Variant *variant, const RuleSet *set,
                                   const EntryClosure *entries) {
    Vector modes = vector_split(PRE_EVAL_MODES, '|');
    Prepared *prepared = NEW(Prepared, set, rules_in_force(variant, set),
                             variant_modifier(variant, "pre", modes.items[set->pre_eval]));
    PreEval pre_eval = (PreEval)vector_find_string(&modes, prepared->pre_eval);
    prepared->algorithm = algorithm_new(set, &prepared->rules, entries, pre_eval);
    return prepared;
}

static const Prepared *from_shipped(const Variant *variant) {
    const ShippedSet *shipped = variant->evaluator->data;
    return prepare_set(variant, read_set(read_shipped(shipped->name), true), shipped->entries);
}

static const Prepared *from_file(const Variant *variant) {
    const RuleSet *set = read_set(variant->evaluator->data, false);
    Text text = {0};
    generate_combinators(&text, set, true);
    return prepare_set(variant, set, native_symbol(text_string(&text), ENTRY_TABLE));
}

static void prepare_shipped(Variant *variant) {
    variant->prepared = NEW(Holder, from_shipped, from_shipped(variant));
}

static void prepare_file(Variant *variant) {
    variant->prepared = NEW(Holder, from_file, from_file(variant));
}

static const Prepared *prepared_of(const Variant *variant) {
    Holder *holder = variant->prepared;
    if (!holder->prepared)
        holder->prepared = holder->make(variant);
    return holder->prepared;
}

static void *load(const Term *term, const Variant *variant) {
    const Expr *code = algorithm_translate(prepared_of(variant)->algorithm, term, variant);
    Holder *holder = variant->prepared;
    if (!holder->has_loaded)
        holder->prepared = NULL;
    holder->has_loaded = true;
    return (void *)code;
}

static RuleListing list_rules(const Variant *variant) {
    const Prepared *prepared = prepared_of(variant);
    RuleListing listing = {.pre_eval = prepared->pre_eval};
    for (size_t i = 0; i < prepared->rules.count; i++)
        vector_push(&listing.rules, rule_outline(prepared->set, prepared->rules.items[i]));
    return listing;
}

// An included rule that an earlier one hides is a comment: as a rule it would not read back.
static void print_rules(Text *out, const Variant *variant) {
    const Prepared *prepared = prepared_of(variant);
    text_format(out, "pre-eval %s\n\n", prepared->pre_eval);
    const Vector *combinators = &prepared->set->combinators;
    for (size_t i = 0; i < combinators->count; i++)
        text_format(out, "combinator %s\n", combinator_string(combinators->items[i]));
    text_add_char(out, '\n');
    for (size_t i = 0; i < prepared->rules.count; i++) {
        const Rule *hider = rule_hidden_by(&prepared->rules, 0, i);
        if (hider)
            text_format(out, "-- hidden by %s: ", hider->name);
        text_format(out, "rule %s\n", rule_string(prepared->rules.items[i]));
    }
}

static Evaluator describe(const char *name, const char *summary, void (*prepare)(Variant *),
                          const void *data) {
    static const Modifier modifiers[] = {{"pre", PRE_EVAL_MODES}, {"without", NULL}, {0}};
    return (Evaluator){
        .name = name,
        .family = "elimination",
        .strategy = STRATEGY_VALUE_LTR,
        .summary = summary,
        .native = NATIVE_NONE,
        .features = FEATURE_TRACES_LOAD,
        .modifiers = modifiers,
        .data = data,
        .prepare = prepare,
        .load = load,
        .run = expr_run,
        .print = expr_print,
        .size = expr_size,
        .rules = list_rules,
        .print_rules = print_rules,
    };
}

void rule_set_ship(ShippedSet *shipped) {
    shipped->evaluator = describe(shipped->name, shipped->summary, prepare_shipped, shipped);
    registry_add(&shipped->evaluator);
    ShippedSet **link = &all_shipped;
    while (*link)
        link = &(*link)->next;
    *link = shipped;
}

static const Evaluator *open_file(const char *path) {
    const Source *source = source_read(path);
    Evaluator *evaluator = NEW_ARRAY(Evaluator, 1);
    *evaluator = describe(path_stem(path), rule_file_summary(source), prepare_file, source);
    return evaluator;
}

__attribute__((constructor)) static void register_rule_files(void) {
    registry_add_file_type(".rules", open_file);
}
