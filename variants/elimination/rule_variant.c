// A rule set as a variant: P is purify, C is core/rules/rewrite.c, and E is expr_run, or by need
// the graph reducer. A shipped set and a user's file differ only in when their combinators are
// compiled.
#include <assert.h>

#include "core/rules/conversion/conversion.h"
#include "core/rules/reader.h"
#include "core/rules/rewrite.h"
#include "core/system/paths.h"
#include "variants/elimination/expr.h"
#include "variants/elimination/link.h"
#include "variants/elimination/shipped.h"

// The `data` of an Evaluator: one or the other.
typedef struct {
    const ShippedSet *shipped;
    const Source *file;
    const RuleSet *first_reading; // of the file, until it is taken
} RuleOrigin;

typedef struct {
    const Algorithm *algorithm;
    const Rewriter *rewriter;
    const Linker *linker;
} Translator;

// Every collection during a run would mark the rules, and so charge a large set for its size. A
// variant therefore lets them go after its first program, which is the only one that a timed
// process loads. If they are needed again they are read again, and then kept.
typedef struct {
    const Translator *translator; // or NULL
    bool has_loaded;
} Prepared;

// Fixed, because sets are shipped before the heap starts.
static struct {
    RuleOrigin origin;
    Evaluator evaluator;
} all_shipped[200];
static size_t shipped_count;

static const ShippedSet *shipped_named(const char *name) {
    size_t at = 0;
    while (!string_equal(all_shipped[at].evaluator.name, name))
        at++;
    return all_shipped[at].origin.shipped;
}

static const Source *read_shipped(const char *name) {
    return source_from_string(string_format("%s.rules", name), shipped_named(name)->text);
}

static const RuleSet *read_set(RuleOrigin *origin) {
    const RuleSet *known = origin->first_reading;
    origin->first_reading = NULL;
    if (known)
        return known;
    ShippedSets shipped = {.read = read_shipped, .checked = true};
    for (size_t i = 0; i < shipped_count; i++)
        vector_push(&shipped.names, all_shipped[i].evaluator.name);
    return origin->file ? rule_set_read(origin->file, &shipped, false)
                        : rule_set_read(read_shipped(origin->shipped->name), &shipped, true);
}

static long mode_of(const Variant *variant, const char *key, const char *listed, size_t own) {
    Strings modes = strings_split(listed, '|');
    return strings_find(&modes, variant_modifier(variant, key, modes.items[own]));
}

static const Algorithm *read_algorithm(const Variant *variant) {
    const RuleSet *set = read_set((RuleOrigin *)variant->evaluator->data);
    Algorithm *algorithm = algorithm_of(set, variant->name);
    for (size_t i = 0; i < variant->keys.count; i++)
        if (string_equal(variant->keys.items[i], "without"))
            algorithm_remove(algorithm, variant->evaluator->name, variant->values.items[i]);
    algorithm->pre_eval = (PreEval)mode_of(variant, "pre", PRE_EVAL_MODES, algorithm->pre_eval);
    algorithm->calls = (Calls)mode_of(variant, "calls", CALLS_MODES, algorithm->calls);
    return algorithm;
}

// A file compiles only what the shipped sets that it includes do not have.
static const Linker *linker_for(const RuleOrigin *origin, const Algorithm *algorithm) {
    const RuleSet *set = algorithm->set;
    NativeTables tables = {0};
    if (origin->shipped)
        vector_push(&tables, origin->shipped->tables[algorithm->calls]);
    for (size_t i = 0; origin->file && i < set->shipped_includes.count; i++) {
        const ShippedSet *included = shipped_named(set->shipped_includes.items[i]);
        if (included->by_need == set->by_need)
            vector_push(&tables, included->tables[algorithm->calls]);
    }
    return linker_new(set, back_end_for(set, algorithm->calls), &tables);
}

static const Translator *translator_of(const Variant *variant) {
    Prepared *prepared = variant->prepared;
    if (!prepared->translator) {
        const Algorithm *algorithm = read_algorithm(variant);
        prepared->translator = NEW(Translator, algorithm, rewriter_new(algorithm),
                                   linker_for(variant->evaluator->data, algorithm));
    }
    return prepared->translator;
}

static void prepare(Variant *variant) {
    variant->prepared = NEW_ARRAY(Prepared, 1);
    translator_of(variant);
}

static void *link_tree(const Expr *tree, const Variant *variant) {
    const Translator *translator = translator_of(variant);
    const Expr *linked = linker_link(translator->linker, tree);
    return translator->algorithm->set->by_need ? graph_back_end.code_of(linked) : (void *)linked;
}

static void *load(const Term *term, const Variant *variant) {
    const Rewriter *rewriter = translator_of(variant)->rewriter;
    void *code = link_tree(rewriter_translate(rewriter, term, variant->trace), variant);
    Prepared *prepared = variant->prepared;
    if (!prepared->has_loaded && !variant->is_embedded)
        prepared->translator = NULL;
    prepared->has_loaded = true;
    return code;
}

static const Algorithm *algorithm(const Variant *variant) {
    return variant->prepared ? translator_of(variant)->algorithm : read_algorithm(variant);
}

static RuleListing list_rules(const Variant *variant) {
    return algorithm_listing(algorithm(variant));
}

static void print_rules(Text *out, const Variant *variant) {
    algorithm_print(out, algorithm(variant));
}

static bool uses_eta(const Variant *variant) {
    return algorithm_uses_eta(algorithm(variant));
}

static void choose_graph_reducer(Evaluator *evaluator) {
    static const Modifier modifiers[] = {{"without", NULL}, {0}};
    graph_back_end.describe(evaluator);
    evaluator->modifiers = modifiers;
}

static Evaluator describe(const char *name, const char *summary, const RuleOrigin *origin) {
    static const Modifier modifiers[] = {
        {"pre", PRE_EVAL_MODES}, {"calls", CALLS_MODES}, {"without", NULL}, {0}};
    return (Evaluator){
        .name = name,
        .family = "elimination",
        .strategy = STRATEGY_VALUE_LTR,
        .summary = summary,
        .native = NATIVE_NONE,
        .features = FEATURE_TRACES_LOAD,
        .modifiers = modifiers,
        .data = origin,
        .prepare = prepare,
        .load = load,
        .run = expr_run,
        .print = expr_print,
        .size = expr_size,
        .rules = list_rules,
        .print_rules = print_rules,
        .algorithm = algorithm,
        .link = link_tree,
        .uses_eta = uses_eta,
    };
}

void rule_set_ship(const ShippedSet *shipped) {
    assert(shipped_count < LENGTH(all_shipped));
    __auto_type place = &all_shipped[shipped_count++];
    place->origin.shipped = shipped;
    place->evaluator = describe(shipped->name, shipped->summary, &place->origin);
    if (shipped->by_need)
        choose_graph_reducer(&place->evaluator);
    registry_add(&place->evaluator);
}

static void read_first(void *data) {
    RuleOrigin *origin = data;
    origin->first_reading = read_set(origin);
}

// The strategy may come from an include. A mistake is reported once the rules are needed.
static const Evaluator *open_file(const char *path) {
    RuleOrigin *origin = NEW(RuleOrigin, .file = source_read(path));
    attempt(read_first, origin);
    Evaluator *evaluator = NEW_ARRAY(Evaluator, 1);
    *evaluator = describe(path_stem(path), rule_file_summary(origin->file), origin);
    if (origin->first_reading && origin->first_reading->by_need)
        choose_graph_reducer(evaluator);
    return evaluator;
}

AT_START(register_rule_files) {
    registry_add_file_type(".rules", open_file);
}
