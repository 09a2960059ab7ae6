// The count of β-steps, against published figures and across evaluators.
#include <stdlib.h>

#include "tests/support/support.h"

static long count_after(const char *label, const char *text) {
    assert_contains(text, label);
    return strtol(strstr(text, label) + strlen(label), NULL, 10);
}

static long beta_of(const char *variant, const char *arguments) {
    Ran ran = shell("varelim run -v %s --stats %s", variant, arguments);
    cr_assert_eq(ran.exit_code, 0, "%s: %s", variant, ran.err);
    return count_after("beta: ", ran.err);
}

// Every evaluator of `strategy` that counts β takes `expected` steps.
static void expect_beta(Strategy strategy, const char *arguments, long expected) {
    Evaluators all = registry_evaluators();
    size_t compared = 0;
    for (size_t i = 0; i < all.count; i++) {
        const Evaluator *evaluator = all.items[i];
        if (evaluator->strategy != strategy || !(evaluator->features & FEATURE_COUNTS_BETA))
            continue;
        long beta = beta_of(evaluator->name, arguments);
        cr_expect_eq(beta, expected, "%s takes %ld steps on %s, not %ld", evaluator->name, beta,
                     arguments, expected);
        compared++;
    }
    cr_assert_gt(compared, 0);
}

static void expect_beta_by_value(const char *arguments, long expected) {
    expect_beta(STRATEGY_VALUE_LTR, arguments, expected);
    expect_beta(STRATEGY_VALUE_RTL, arguments, expected);
}

// The arguments that run a term of Weirich's lambda-n-ways.
static const char *published_term(const char *name) {
    const char *path = shared_file(string_format("lambda-n-ways/%s.lam", name));
    scratch_file(string_format("%s.lam", name), source_read(path)->text);
    return string_format("--dialect lambda-n-ways %s.lam", name);
}

Test(beta, by_name_is_the_number_of_substitutions_that_lambda_n_ways_records) {
    static const char *const names[] = {"lennart", "lennartb4", "lazy", "full"};
    for (size_t i = 0; i < LENGTH(names); i++) {
        const char *record = shared_file(string_format("lambda-n-ways/%s.eval.lam", names[i]));
        expect_beta(STRATEGY_NAME, published_term(names[i]),
                    count_after("numSubsts:", source_read(record)->text));
    }
}

// (\x. x x) ((\y. y) (\z. z)) reduces its argument once, where by name it does so twice.
Test(beta, by_value_and_by_need_share_the_argument_of_lazy) {
    expect_beta_by_value(published_term("lazy"), 3);
    expect_beta(STRATEGY_NEED, published_term("lazy"), 3);
}

// One step for ω, and two for each of the 2 fib(10) - 1 calls.
Test(beta, of_fibonacci_follows_its_calls) {
    expect_beta_by_value("fib-omega 10", 1 + 2 * (2 * 89 - 1));
    expect_beta(STRATEGY_NEED, "fib-omega 10", 1 + 2 * (2 * 89 - 1));
}

Test(beta, is_one_for_each_binding_and_none_for_a_branch_or_a_sequence) {
    static const char program[] = "-e 'let a = 1; b = 2 in let rec f x = g x and g y = y in "
                                  "begin r := a; escape k in if true then k (f b) else 0 end'";
    long expected = 2 + 2 + 1 + 2; // let, let rec, escape, calls
    expect_beta_by_value(program, expected);
    expect_beta(STRATEGY_NAME, program, expected);
    expect_beta(STRATEGY_NEED, program, expected);
}

Test(beta, agrees_with_classic_on_partial_applications_and_under_hosts) {
    static const char *const programs[] = {"pipeline 4", "church 3", "tak 2", "queens-imp 4"};
    for (size_t i = 0; i < LENGTH(programs); i++)
        expect_beta_by_value(programs[i], beta_of("classic", programs[i]));
}
