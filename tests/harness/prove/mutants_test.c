// The prover against testing, on damaged copies of the shipped rules and combinators.
// VARELIM_MUTANTS=5000 makes the long run, and prints its counts. VARELIM_MUTATE=a,b names other
// sets.
#include <assert.h>
#include <stdlib.h>

#include "core/rules/combinator.h"
#include "core/rules/naming.h"
#include "core/rules/rule.h"
#include "core/rules/verify/verify.h"
#include "core/runtime/primitives.h"
#include "harness/check/pure_terms.h"
#include "harness/check/terms/editing.h"
#include "harness/check/terms/instances.h"
#include "harness/prove/interpreted.h"
#include "harness/prove/soundness.h"
#include "tests/support/support.h"

enum { MUTANTS = 100, INSTANCES = 150, DRAWS_FROM_A_SET = 40 };

// A mutant that repeats an operand can make millions of nodes of a small term. So the terms start
// small, and grow only while their code stays so.
enum {
    FIRST_NODES = 60,
    MORE_NODES = 20,
    MOST_NODES = 1500,
    SMALL_CODE = 2000,
    LARGE_CODE = 20000
};

static void add_nodes(Terms *nodes, const Term *term) {
    vector_push(nodes, term);
    for (size_t i = 0; i < term_child_count(term); i++)
        add_nodes(nodes, term_child(term, i));
}

static const Term *any_node(const Term *term, Random *random) {
    Terms nodes = {0};
    add_nodes(&nodes, term);
    return nodes.items[random_below(random, nodes.count)];
}

static const Term *replace_nodes(const Term *parent, size_t position, void *replacements) {
    const Term *child = term_child(parent, position);
    const Term *replacement = (const Term *)map_get(replacements, child);
    return replacement ? replacement : term_map(child, replace_nodes, replacements);
}

// Swaps two parts, drops one, or repeats one.
static const Term *damaged(const Term *term, Random *random) {
    const Term *one = any_node(term, random);
    const Term *other = any_node(term, random);
    Map replacements = {0};
    uint64_t choice = random_below(random, 5);
    if (choice == 0)
        map_put(&replacements, other, (intptr_t)one);
    const Term *replacement = choice <= 1   ? other
                              : choice == 2 ? any_node(one, random)
                              : choice == 3 ? term_sequence(other, one)
                                            : term_apply(one, other);
    map_put(&replacements, one, (intptr_t)replacement);
    return replace_nodes(term_lambda(name_of("_"), term), 0, &replacements);
}

typedef struct {
    const Algorithm *original;
    const size_t *growth; // of its code: measuring that of a mutant can take a second
    Random *random;
    Rule *rule;
    const char *text;
    size_t nodes; // the most that a term may be expected to have
    bool well_typed;
    bool proved;
    bool caught;
    bool fired;
} Mutant;

static void change_class(Rule *rule, const Rule *original, bool by_need, Random *random) {
    if (original->metavariables.count == 0)
        return;
    Name old =
        original->metavariables.items[random_below(random, original->metavariables.count)]->name;
    Name new = name_of(string_format("%c9", "eckum"[random_below(random, 4 + by_need)]));
    rule->pattern = term_substitute(rule->pattern, old, term_variable(new));
    rule->result = term_substitute(rule->result, old, term_variable(new));
    for (size_t i = 0; i < rule->conditions.count; i++)
        if (rule->conditions.items[i].subject.name == old)
            rule->conditions.items[i].subject.name = new;
}

static const char *change_combinator(RuleSet *set, Rule *rule, const Combinator *old,
                                     Random *random) {
    Name name = name_of(string_format("MUTANT%zu", set->combinators.count));
    combinator_define(set, name, damaged(old->written, random), old->place);
    naming_settle(set);
    rule->result = term_substitute(rule->result, old->name, term_variable(name));
    return strchr(combinator_string(combinator_named(set, name)), ' ');
}

// Each declaration is as likely as another.
static const Rule *any_rule(const Rules *rules, Random *random) {
    VECTOR(size_t) starts = {0};
    for (size_t i = 0; i <= rules->count; i++)
        if (i == 0 || i == rules->count ||
            rules->items[i]->declaration != rules->items[i - 1]->declaration)
            vector_push(&starts, i);
    const size_t *start = &starts.items[random_below(random, starts.count - 1)];
    return rules->items[start[0] + random_below(random, start[1] - start[0])];
}

// Fails if the reader would refuse the result.
static void mutate(void *data) {
    Mutant *mutant = data;
    Random *random = mutant->random;
    RuleSet *set = (RuleSet *)mutant->original->set;
    const Rule *old = any_rule(&mutant->original->rules, random);
    Rule *rule = NEW(Rule, name_of("mutant"), name_of("mutant"), old->place, old->pattern,
                     old->result, .kind = old->kind);
    uint64_t choice = random_below(random, 8);
    size_t dropped = choice == 0 ? random_below(random, old->conditions.count + 1) : SIZE_MAX;
    for (size_t i = 0; i < old->conditions.count; i++)
        if (i != dropped)
            vector_push(&rule->conditions, old->conditions.items[i]);
    const char *body = "";
    if (choice == 1)
        change_class(rule, old, set->by_need, random);
    else if (choice == 2)
        rule->pattern = damaged(rule->pattern, random);
    else if (choice >= 5 && old->right->combinator)
        body = change_combinator(set, rule, old->right->combinator, random);
    else if (choice != 0)
        rule->result = damaged(rule->result, random);
    if (term_equal(rule->pattern, old->pattern) && term_equal(rule->result, old->result) &&
        rule->conditions.count == old->conditions.count)
        fail(STATUS_INPUT, "unchanged");
    if (*body && string_equal(body, strchr(combinator_string(old->right->combinator), ' ')))
        fail(STATUS_INPUT, "unchanged");
    rule_compile(set, rule);
    mutant->rule = rule;
    mutant->text = *body ? string_format("%s with%s", rule_string(old), body) : rule_string(rule);
}

typedef struct {
    const Variant *variant;
    void *code;
    const char *value;
} Run;

static void run_code(void *data) {
    Run *run = data;
    run->value = value_string(variant_run(run->variant, run->code));
}

// In this process, since one for each mutant would take most of the time. Only a run that seems not
// to end goes to `search`, whose limit is not that of the clock.
static bool goes_wrong(Mutant *mutant, const Subject *subject, const Trial *trial) {
    size_t expected = subject_expected_nodes(subject, trial->term);
    if (trial->expected.status == STATUS_TIMEOUT || expected > mutant->nodes)
        return false;
    if (subject->well_typed && behaviour_is_type_error(&trial->expected))
        return false;
    if (subject->semantics.pure &&
        (!trial->gives_data || (subject->uses_eta && !term_hides_eta(trial->term))))
        return false;
    Run run = {subject->variant};
    subject->tallies.items[0]->count = 0;
    Outcome outcome = subject_load(subject, trial->term, &run.code);
    if (outcome.status == STATUS_WRONG)
        cr_assert_fail("%s", outcome.message);
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
    size_t size = variant_code_size(subject->variant, run.code);
    if (size > LARGE_CODE) {
        mutant->nodes = expected / 4;
        return false;
    }
    if (size < SMALL_CODE && 2 * expected > mutant->nodes && mutant->nodes < MOST_NODES)
        mutant->nodes += MORE_NODES;
    mutant->fired |= subject->tallies.items[0]->count > 0;
    Text output = {0};
    Text *previous = output_redirect(&output);
    outcome = attempt_within(0.02, run_code, &run);
    output_redirect(previous);
    if (outcome.status == STATUS_TIMEOUT)
        return search_term(subject, trial->term).trial;
    Behaviour actual = {outcome.status, run.value ? run.value : outcome.message,
                        text_string(&output)};
    return !behaviour_equal(&actual, &trial->expected);
}

static const Term *counterexample(Mutant *mutant, const Subject *subject) {
    const RuleTemplate *template = subject_template(subject, 0);
    for (size_t number = 0; number < INSTANCES; number++) {
        const Term *term = rule_instance(template, supply_random(1, number));
        Trials trials =
            term ? trials_probing(term, subject->semantics, supply_random(2, number)) : (Trials){0};
        for (size_t i = 0; i < trials.count; i++)
            if (goes_wrong(mutant, subject, trials.items[i]))
                return trials.items[i]->term;
    }
    return NULL;
}

// The mutant comes first, in the set that it is from. Fails if that set then rewrites for ever.
static void judge(void *data) {
    Mutant *mutant = data;
    Algorithm algorithm = *mutant->original;
    if (!algorithm.set->by_need)
        algorithm.pre_eval = (PreEval)random_below(mutant->random, PRE_EVAL_AUTO + 1);
    algorithm.rules = (Rules){0};
    vector_push(&algorithm.rules, mutant->rule);
    for (size_t i = 0; i < mutant->original->rules.count; i++)
        vector_push(&algorithm.rules, mutant->original->rules.items[i]);
    Subject subject = subject_unmeasured(interpreted_variant(&algorithm));
    memcpy(subject.growth, mutant->growth, sizeof subject.growth);
    subject.well_typed = mutant->well_typed;
    const Term *wrong = counterexample(mutant, &subject);
    mutant->caught = wrong != NULL;
    mutant->proved =
        (mutant->well_typed ? proof_if_well_typed : proof_of)(&algorithm, 0, false).proved;
    cr_expect(!mutant->proved || !wrong, "proved, yet wrong on `%s`: %s",
              wrong ? term_string(wrong) : "", mutant->text);
}

static Strings sets_to_mutate(Strategy strategy) {
    const char *named = getenv("VARELIM_MUTATE");
    if (named)
        return strings_split(named, ',');
    Strings sets = {0};
    Evaluators all = registry_evaluators();
    for (size_t i = 0; i < all.count; i++)
        if (all.items[i]->algorithm && all.items[i]->strategy == strategy)
            vector_push(&sets, all.items[i]->name);
    return sets;
}

typedef struct {
    Strategy strategy;
    bool well_typed;
} Campaign;

static void try_mutants(void *data) {
    const Campaign *campaign = data;
    const char *asked = getenv("VARELIM_MUTANTS");
    size_t wanted = asked ? strtoul(asked, NULL, 10) : MUTANTS;
    Strings sets = sets_to_mutate(campaign->strategy);
    Random random = {1 + campaign->well_typed};
    Map seen = {0};
    size_t proved = 0;
    size_t caught = 0;
    size_t neither = 0;
    Subject set = {0};
    assert(sets.count > 0);
    verify_translations();
    for (size_t draw = 0; proved + caught + neither < wanted; draw++) {
        if (draw % DRAWS_FROM_A_SET == 0)
            set = subject_of(interpreted_variant(
                variant_algorithm(variant_parse(sets.items[random_below(&random, sets.count)]))));
        Mutant mutant = {set.algorithm, set.growth, &random, .nodes = FIRST_NODES,
                         campaign->well_typed};
        if (attempt(mutate, &mutant).status != STATUS_OK ||
            map_put(&seen, name_of(mutant.text), true) ||
            attempt(judge, &mutant).status != STATUS_OK || !mutant.fired)
            continue;
        proved += mutant.proved;
        caught += mutant.caught;
        neither += !mutant.proved && !mutant.caught;
        if (wanted > MUTANTS && !mutant.proved && !mutant.caught)
            fprintf(stderr, "neither: %s\n", mutant.text);
    }
    if (wanted > MUTANTS)
        fprintf(stderr, "%zu proved, %zu caught, %zu neither\n", proved, caught, neither);
    cr_assert(proved > wanted / 50 && caught > wanted / 2, "%zu proved, %zu caught", proved,
              caught);
}

Test(prove_mutants, none_is_both_proved_and_caught_by_testing) {
    succeed(try_mutants, &(Campaign){STRATEGY_VALUE_LTR});
}

Test(prove_mutants, if_well_typed_none_is_both_proved_and_caught_by_testing) {
    succeed(try_mutants, &(Campaign){STRATEGY_VALUE_LTR, true});
}

Test(prove_mutants, by_need_none_is_both_proved_and_caught_by_testing) {
    succeed(try_mutants, &(Campaign){STRATEGY_NEED});
}
