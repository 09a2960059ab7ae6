// `check` on evaluators that are broken on purpose. Each is `debruijn` with one fault.
#include <signal.h>

#include "harness/check/shrink.h"
#include "harness/check/verdict.h"
#include "tests/support/support.h"

typedef struct {
    Strategy strategy;
    unsigned features;
    bool batched;
    void (*at_load)(void); // what it does, there, with a program that mentions `fold`
    void (*at_run)(void);
    bool agreed;
    Text report;
} Fault;

static const Fault *fault;
static const Variant *sound;
static bool armed;

static bool mentions_fold(const Term *term) {
    bool found = term_host_call(term, 0) == &hosts[HOST_FOLD];
    for (size_t i = 0; i < term_child_count(term); i++)
        found = found || mentions_fold(term_child(term, i));
    return found;
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    armed = mentions_fold(term);
    if (armed && fault->at_load)
        fault->at_load();
    return variant_load(sound, term);
}

static Value run(void *code) {
    if (armed && fault->at_run)
        fault->at_run();
    return variant_run(sound, code);
}

static void check_faulty(void *data) {
    Fault *chosen = data;
    fault = chosen;
    sound = variant_open("debruijn");
    Evaluator evaluator = {"faulty",
                           .strategy = fault->strategy,
                           .native = NATIVE_ALL,
                           fault->features | (fault->batched ? FEATURE_SLOW_LOAD : 0),
                           .load = load,
                           .run = run};
    Variant variant = {"faulty", "it's faulty", &evaluator};
    chosen->agreed = check_variant(&variant, (Budget){1, 3000}, &chosen->report);
}

static const char *refutation(Fault chosen) {
    succeed(check_faulty, &chosen);
    cr_assert_not(chosen.agreed, "%s", text_string(&chosen.report));
    return text_string(&chosen.report);
}

static void crash(void) {
    signal(SIGABRT, SIG_DFL);
    raise(SIGABRT);
}

static void loop(void) {
    for (volatile bool again = true; again;)
        continue;
}

static void overflow(void) {
    fail(STATUS_DEPTH, "recursion too deep");
}

static void explode(void) {
    fail_code_size(1);
}

Test(check_faults, a_crash_is_a_difference_and_shrinks_to_its_cause) {
    const char *report = refutation((Fault){.at_run = crash});
    assert_contains(report, "varelim run -v 'it'\\''s faulty' -e fold\n");
    assert_contains(report, "expected: prints nothing and gives <fun>\n");
    assert_contains(report, "actual:   crashes (");
}

Test(check_faults, a_crash_in_loading_is_a_difference) {
    assert_contains(refutation((Fault){.at_load = crash}), "-e fold\n");
}

Test(check_faults, a_crash_in_loading_a_batch_is_traced_to_one_term) {
    assert_contains(refutation((Fault){.batched = true, .at_load = crash}), "-e fold\n");
}

Test(check_faults, a_loop_is_a_difference) {
    const char *report = refutation((Fault){.at_run = loop});
    assert_contains(report, "-e fold\n");
    assert_contains(report, "actual:   does not end");
}

Test(check_faults, a_full_stack_is_a_difference) {
    assert_contains(refutation((Fault){.at_run = overflow}), "fails: recursion too deep");
}

Test(check_faults, code_that_keeps_exploding_is_a_limit_and_not_a_pass) {
    Outcome outcome = attempt(check_faulty, &(Fault){.at_load = explode});
    cr_assert_eq(outcome.status, STATUS_TOO_LARGE);
}

Test(check_faults, the_wrong_strategy_is_a_difference) {
    assert_contains(refutation((Fault){STRATEGY_VALUE_RTL}), "the reference (value-rtl)");
    assert_contains(refutation((Fault){STRATEGY_NAME}), "the reference (name)");
}

Test(check_faults, a_difference_inside_a_batch_is_found) {
    assert_contains(refutation((Fault){STRATEGY_NAME, .batched = true}), "on a term of size 3\n");
}

Test(check_faults, an_escape_that_should_outlive_its_expression_is_a_difference) {
    assert_contains(refutation((Fault){.features = FEATURE_REENTRANT_ESCAPE}),
                    "fails: expired escape");
}

static const char *tested_alone(const char *rules) {
    Text report = {0};
    const char *path = scratch_file("mine.rules", string_format("%s\ninclude c1\n", rules));
    cr_assert_not(check_variant(variant_open(path), (Budget){1, 3000}, &report), "%s passes",
                  rules);
    return text_string(&report);
}

static void test_without_the_prover(void *data) {
    (void)data;
    assert_contains(tested_alone("rule new: \\x. acc := x => I"), "!acc");
    assert_contains(tested_alone("rule new: \\x. x <= 170 => \\x. x < 170"), "170");
    assert_contains(tested_alone("rule new: \\x. begin (\\z. z z) (\\w. w w); e end => \\x. e"),
                    "expected: prints nothing and has not ended after ");
}

Test(check_faults, instances_use_the_words_of_their_rule_and_show_a_dropped_loop) {
    succeed(test_without_the_prover, NULL);
}

static void shrink_a_probe(void *data) {
    (void)data;
    Subject subject = subject_of(
        variant_open(scratch_file("mine.rules", "rule new: \\x. not x => I\ninclude c1\n")));
    Finding smallest = shrink(
        &subject,
        program_from_string("head (tail (map (head (map (\\y x. not x) [1, 2])) [true, true]))"));
    cr_assert_str_eq(term_string(smallest.trial->term), "(\\x. not x) 0");
}

Test(check_faults, the_wrappers_of_a_probe_shrink_away) {
    succeed(shrink_a_probe, NULL);
}
