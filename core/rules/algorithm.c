#include "core/rules/algorithm.h"

#include "core/rules/combinator.h"
#include "core/rules/naming.h"
#include "core/rules/overlap.h"
#include "core/rules/rule.h"
#include "core/runtime/library.h"
#include "core/support/suggest.h"
#include "core/syntax/scope.h"

static bool answers_to(const Rule *rule, const char *name) {
    return string_equal(rule->name, name) || string_equal(rule->declaration, name);
}

const char *rule_set_lacks(const RuleSet *set, const char *name) {
    Strings declared = {0};
    for (size_t i = 0; i < set->rules.count; i++) {
        const Rule *rule = set->rules.items[i];
        if (answers_to(rule, name))
            return NULL;
        if (i == 0 || rule->declaration != set->rules.items[i - 1]->declaration)
            vector_push(&declared, rule->declaration);
    }
    return string_format("has no rule `%s` (it has %s)%s", name,
                         declared.count ? strings_join(&declared, ", ") : "none",
                         suggest(name, &declared));
}

void algorithm_remove(Algorithm *algorithm, const char *set_name, const char *rule_name) {
    const char *lack = rule_set_lacks(algorithm->set, rule_name);
    if (lack)
        fail(STATUS_INPUT, "`%s` %s", set_name, lack);
    Rules kept = {0};
    for (size_t i = 0; i < algorithm->rules.count; i++)
        if (!answers_to(algorithm->rules.items[i], rule_name))
            vector_push(&kept, algorithm->rules.items[i]);
    algorithm->rules = kept;
}

Algorithm *algorithm_of(const RuleSet *set, const char *name) {
    Algorithm *algorithm =
        NEW(Algorithm, name, set, set->rules, set->pre_eval, set->calls, set->placed);
    for (size_t i = 0; i < set->removed.count; i++)
        algorithm_remove(algorithm, name, set->removed.items[i]);
    return algorithm;
}

const char *pre_eval_name(PreEval mode) {
    return strings_split(PRE_EVAL_MODES, '|').items[mode];
}

typedef struct {
    const RuleSet *set;
    Scope binders;
} Outliner;

static const Term *outline_name(const Outliner *outliner, const Term *variable) {
    Name name = variable->variable.name;
    if (scope_index(&outliner->binders, name) >= 0)
        return variable;
    if (library_find(name))
        return term_constant((Value)library_find(name));
    const Combinator *combinator = combinator_named(outliner->set, name);
    return combinator ? naming_closed_term(combinator) : variable;
}

static const Term *outline_child(const Term *parent, size_t position, void *data) {
    Outliner *outliner = data;
    const Term *term = term_child(parent, position);
    scope_enter_child(&outliner->binders, parent, position);
    term = term->kind == TERM_VARIABLE ? outline_name(outliner, term)
                                       : term_map(term, outline_child, data);
    scope_leave_child(&outliner->binders, parent, position);
    return term;
}

static const RuleOutline *rule_outline(const RuleSet *set, const Rule *rule) {
    return NEW(RuleOutline, rule->name, rule->declaration,
               term_map(rule->pattern, outline_child, &(Outliner){set}), rule->metavariables);
}

RuleListing algorithm_listing(const Algorithm *algorithm) {
    RuleListing listing = {.pre_eval = pre_eval_name(algorithm->pre_eval)};
    for (size_t i = 0; i < algorithm->rules.count; i++)
        vector_push(&listing.rules, rule_outline(algorithm->set, algorithm->rules.items[i]));
    return listing;
}

static void print_settings(Text *out, const Algorithm *algorithm) {
    if (algorithm->set->by_need)
        text_add(out, "strategy need\n");
    else
        text_format(out, "pre-eval %s\n", pre_eval_name(algorithm->pre_eval));
    text_format(out, "%s%s%s\n", algorithm->calls == CALLS_SATURATED ? "calls saturated\n" : "",
                algorithm->placed ? "variables placed\n" : "",
                algorithm->set->innermost ? "order innermost\n" : "");
}

// An included rule that can never fire is a comment: as a rule it would not read back.
void algorithm_print(Text *out, const Algorithm *algorithm) {
    print_settings(out, algorithm);
    const Combinators *combinators = &algorithm->set->combinators;
    for (size_t i = 0; i < combinators->count; i++)
        text_format(out, "combinator %s\n", combinator_string(combinators->items[i]));
    text_add_char(out, '\n');
    for (size_t i = 0; i < algorithm->rules.count; i++) {
        const Rule *hider = rule_hidden_by(&algorithm->rules, 0, i);
        if (hider)
            text_format(out, "-- hidden by %s: ", hider->name);
        else if (algorithm->set->innermost && rule_needs_outermost_order(algorithm->rules.items[i]))
            text_add(out, "-- not in this order: ");
        text_format(out, "%s\n", rule_declaration(algorithm->rules.items[i]));
    }
}
