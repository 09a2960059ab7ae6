#include "core/registry.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/front/scheme/reading.h"
#include "core/support/suggest.h"
#include "core/syntax/effects.h"
#include "core/syntax/match.h"

// Fixed arrays, because registration comes before the heap starts.
static const Evaluator *evaluators[256];
static size_t evaluator_count;

typedef struct {
    const char *suffix;
    const Evaluator *(*open)(const char *path);
} FileType;

static FileType file_types[4];
static size_t file_type_count;

static const Evaluator *host_runner;
static HostRefusal *host_refusal;

void registry_set_host_runner(const Evaluator *runner, HostRefusal *refusal) {
    host_runner = runner;
    host_refusal = refusal;
}

void registry_add(const Evaluator *evaluator) {
    assert(evaluator_count < LENGTH(evaluators));
    evaluators[evaluator_count++] = evaluator;
}

void registry_add_file_type(const char *suffix, const Evaluator *(*open)(const char *path)) {
    assert(file_type_count < LENGTH(file_types));
    file_types[file_type_count].suffix = suffix;
    file_types[file_type_count++].open = open;
}

const char *strategy_name(Strategy strategy) {
    static const char *const names[] = {"value-ltr", "value-rtl", "name", "need"};
    return names[strategy];
}

static int compare_evaluators(const void *left_item, const void *right_item) {
    const Evaluator *left = *(const Evaluator *const *)left_item;
    const Evaluator *right = *(const Evaluator *const *)right_item;
    int by_family = strcmp(left->family, right->family);
    return by_family ? by_family : strcmp(left->name, right->name);
}

Evaluators registry_evaluators(void) {
    start_once();
    qsort(evaluators, evaluator_count, sizeof(const Evaluator *), compare_evaluators);
    Evaluators all = {0};
    for (size_t i = 0; i < evaluator_count; i++)
        vector_push(&all, evaluators[i]);
    return all;
}

Strings registry_modes(void) {
    Evaluators all = registry_evaluators();
    Strings modes = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Evaluator *evaluator = all.items[i];
        vector_push(&modes, evaluator->name);
        for (const Modifier *modifier = evaluator->modifiers; modifier && modifier->key;
             modifier++) {
            Strings values = modifier->values ? strings_split(modifier->values, '|') : (Strings){0};
            for (size_t j = 0; j < values.count; j++)
                vector_push(&modes, string_format("%s:%s=%s", evaluator->name, modifier->key,
                                                  values.items[j]));
        }
    }
    return modes;
}

// The type of the file whose path starts `specification`, or NULL; `*rest` is what follows the
// path. A path may itself hold colons, so it reaches to the last suffix that a colon or the end
// follows.
static const FileType *find_file_type(const char *specification, const char **rest) {
    start_once();
    for (size_t end = strlen(specification); end > 0; end--) {
        if (specification[end] != ':' && specification[end] != '\0')
            continue;
        *rest = specification + end;
        const char *suffix = strrchr(string_copy(specification, end), '.');
        for (size_t i = 0; suffix && i < file_type_count; i++)
            if (strcasecmp(suffix, file_types[i].suffix) == 0)
                return &file_types[i];
    }
    return NULL;
}

bool variant_is_file(const char *specification) {
    const char *rest;
    return find_file_type(specification, &rest) != NULL;
}

// The evaluator at the start of `specification`; `*rest` is what follows it.
static const Evaluator *find_evaluator(const char *specification, const char **rest) {
    const FileType *type = find_file_type(specification, rest);
    if (type)
        return type->open(string_copy(specification, (size_t)(*rest - specification)));
    *rest = strchrnul(specification, ':');
    const char *name = string_copy(specification, (size_t)(*rest - specification));
    Evaluators all = registry_evaluators();
    Strings names = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Evaluator *evaluator = all.items[i];
        if (string_equal(evaluator->name, name))
            return evaluator;
        vector_push(&names, evaluator->name);
    }
    const char *nearest = suggest(name, &names);
    fail(STATUS_INPUT, "unknown variant `%s`%s", name,
         *nearest ? nearest : "; `varelim list` names them, and a path must end in .rules");
}

static bool has_other_hosts(const Evaluator *evaluator) {
    return host_runner && evaluator->strategy == STRATEGY_VALUE_LTR &&
           (evaluator->algorithm || string_equal(evaluator->name, "classic"));
}

static const Modifier *find_modifier(const Evaluator *evaluator, const char *key) {
    static const Modifier host = {"host", HOST_LANGUAGES};
    static const Modifier jvm = {"jvm", "fresh|used"};
    if (string_equal(key, host.key) && !has_other_hosts(evaluator))
        fail(STATUS_INPUT, "`%s` runs in C only: other hosts take `classic` and rule sets by value",
             evaluator->name);
    if (string_equal(key, host.key))
        return &host;
    if (string_equal(key, jvm.key) && has_other_hosts(evaluator))
        return &jvm;
    Strings keys = {0};
    for (const Modifier *modifier = evaluator->modifiers; modifier && modifier->key; modifier++) {
        if (string_equal(modifier->key, key))
            return modifier;
        vector_push(&keys, modifier->key);
    }
    if (evaluator->strategy == STRATEGY_NEED &&
        (string_equal(key, "pre") || string_equal(key, "calls")))
        fail(STATUS_INPUT, "`%s` runs by need, and `:%s=` is for rule sets by value: %s",
             evaluator->name, key,
             string_equal(key, "pre") ? "by need, a closed application is shared anyway"
                                      : "a graph reducer takes all the arguments at once anyway");
    if (has_other_hosts(evaluator))
        vector_push(&keys, host.key);
    fail(STATUS_INPUT, "`%s` has no modifier `%s` (it has %s)%s", evaluator->name, key,
         keys.count ? strings_join(&keys, ", ") : "none", suggest(key, &keys));
}

static void add_modifier(Variant *variant, const char *written) {
    const char *equals = strchrnul(written, '=');
    const Modifier *modifier =
        find_modifier(variant->evaluator, string_copy(written, (size_t)(equals - written)));
    if (equals[0] == '\0' || equals[1] == '\0')
        fail(STATUS_INPUT, "the modifier `%s` needs a value, as in :%s=%s", modifier->key,
             modifier->key, modifier->values ? modifier->values : "NAME");
    const char *value = string_format("%s", equals + 1);
    if (modifier->values) {
        Strings values = strings_split(modifier->values, '|');
        if (strings_find(&values, value) < 0)
            fail(STATUS_INPUT, "the modifier `%s` is one of %s, not `%s`%s", modifier->key,
                 modifier->values, value, suggest(value, &values));
    }
    vector_push(&variant->keys, modifier->key);
    vector_push(&variant->values, value);
}

Variant *variant_parse(const char *specification) {
    const char *rest;
    const Evaluator *evaluator = find_evaluator(specification, &rest);
    Variant *variant = NEW(Variant, .name = string_format("%s%s", evaluator->name, rest),
                           .specification = specification, .evaluator = evaluator);
    Strings modifiers = strings_split(rest, ':');
    for (size_t i = 1; i < modifiers.count; i++)
        add_modifier(variant, modifiers.items[i]);
    if (has_other_hosts(evaluator) && variant_modifier(variant, "jvm", NULL) &&
        !string_equal(variant_modifier(variant, "host", ""), "java"))
        fail(STATUS_INPUT, "the modifier `jvm` goes with :host=java");
    return variant;
}

const char *variant_host(const Variant *variant) {
    return variant_modifier(variant, "host", NULL);
}

static const Evaluator *runner_of(const Variant *variant) {
    return variant_host(variant) ? host_runner : variant->evaluator;
}

Variant *variant_open(const char *specification) {
    Variant *variant = variant_parse(specification);
    if (runner_of(variant)->prepare)
        runner_of(variant)->prepare(variant);
    return variant;
}

const char *variant_modifier(const Variant *variant, const char *key, const char *fallback) {
    for (size_t i = variant->keys.count; i-- > 0;)
        if (string_equal(variant->keys.items[i], key))
            return variant->values.items[i];
    return fallback;
}

const char *variant_refusal(const Variant *variant, const Term *term) {
    Strategy strategy = variant->evaluator->strategy;
    if ((strategy == STRATEGY_NAME || strategy == STRATEGY_NEED) && term_is_scheme(term))
        return string_format("`%s` calls by %s, and Scheme calls by value", variant->name,
                             strategy_name(strategy));
    const Term *effect =
        variant->evaluator->features & FEATURE_PURE_ONLY ? term_effect(term) : NULL;
    if (!effect)
        return variant_host(variant) ? host_refusal(variant, term) : NULL;
    return string_format("`%s` takes pure programs only, since it may change how often an "
                         "expression is evaluated, and this one uses %s",
                         variant->name, effect_describe(effect));
}

bool variant_uses_eta(const Variant *variant) {
    return variant->evaluator->uses_eta && variant->evaluator->uses_eta(variant);
}

void *variant_load(const Variant *variant, const Term *term) {
    const char *refusal = variant_refusal(variant, term);
    if (refusal)
        fail(STATUS_INPUT, "%s", refusal);
    if (variant->evaluator->strategy == STRATEGY_NAME)
        term = matches_lower(term, true);
    return runner_of(variant)->load(purify(term, variant->evaluator->native), variant);
}

Value variant_run(const Variant *variant, void *code) {
    store_reset();
    return runner_of(variant)->run(code);
}

void variant_print(Text *out, const Variant *variant, const void *code) {
    if (runner_of(variant)->print)
        runner_of(variant)->print(out, code, variant);
    else
        term_print(out, code);
}

size_t variant_code_size(const Variant *variant, const void *code) {
    return runner_of(variant)->size ? runner_of(variant)->size(code) : term_size(code);
}

bool variant_has_rules(const Variant *variant) {
    return variant->evaluator->rules != NULL;
}

static void require_rules(const Variant *variant) {
    if (!variant_has_rules(variant))
        fail(STATUS_INPUT, "`%s` is not a set of rules: it is written in C", variant->name);
}

RuleListing variant_rules(const Variant *variant) {
    require_rules(variant);
    return variant->evaluator->rules(variant);
}

const struct Algorithm *variant_algorithm(const Variant *variant) {
    return variant->evaluator->algorithm ? variant->evaluator->algorithm(variant) : NULL;
}

void variant_print_rules(Text *out, const Variant *variant) {
    require_rules(variant);
    variant->evaluator->print_rules(out, variant);
}
