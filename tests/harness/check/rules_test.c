// `varelim check` as a user meets it, on sets of rules.
#include <stdlib.h>

#include "tests/support/support.h"

enum { LARGEST_COUNTEREXAMPLE = 12 };

static const char *after(const char *text, const char *marker) {
    assert_contains(text, marker);
    return strings_split(strstr(text, marker) + strlen(marker), '\n').items[0];
}

// Also runs the command that `check` prints, and then the same on the baseline.
static void assert_refuted(const char *variant, const char *rule, long largest) {
    Ran check = shell("varelim check --terms 3000 %s", variant);
    cr_assert_eq(check.exit_code, 1, "%s: %s%s", variant, check.out, check.err);
    const char *blamed = strings_split(after(check.out, "to blame: rule "), ' ').items[0];
    cr_assert_str_eq(blamed, rule, "%s", check.out);
    cr_assert_leq(strtol(after(check.out, "a term of size "), NULL, 10), largest, "%s", check.out);
    const char *command = after(check.out, "  varelim run ");
    Ran wrong = shell("varelim run %s 2>&1", command);
    Ran right = shell("varelim run %s -v classic 2>&1", command);
    cr_assert(wrong.exit_code <= 1 && right.exit_code <= 1, "%s%s", wrong.out, right.out);
    cr_assert_str_neq(wrong.out, right.out);
}

Test(check_rules, each_unsound_example_is_refuted_in_a_few_nodes_and_its_rule_blamed) {
    const char *examples[] = {"a", "d", "e", "eta"};
    const char *listed = shell("varelim list --json").out;
    assert_contains(listed, "\"favb\"");
    for (size_t i = 0; i < LENGTH(examples); i++) {
        assert_refuted(string_format("\"$SOURCE\"/variants/rules/unsound/%s.rules", examples[i]),
                       examples[i], LARGEST_COUNTEREXAMPLE);
        assert_lacks(listed, string_format("\"%s\"", examples[i]));
    }
}

// The rule named `subtle` in `rules` is wrong.
static void assert_caught(const char *rules) {
    scratch_file("my é.rules", string_format("%s\ninclude favb\n", rules));
    assert_refuted("'my é.rules'", "subtle", 20);
}

Test(check_rules, catches_operands_evaluated_in_the_wrong_order) {
    assert_caught("combinator From a b = b - a\n"
                  "rule subtle: \\x. e1 - e2 => \\x. From e2 e1");
}

Test(check_rules, catches_an_effect_that_happens_once_instead_of_twice) {
    assert_caught("combinator Double a = a + a\n"
                  "rule subtle: \\x. e + e => \\x. Double e");
}

Test(check_rules, catches_a_rule_that_is_wrong_only_on_a_non_integer) {
    assert_caught("rule subtle: \\x. e + 0 => \\x. e");
}

Test(check_rules, catches_a_rule_that_is_wrong_only_on_a_non_function) {
    assert_caught("rule subtle: \\x. c x => c");
}

Test(check_rules, catches_a_rule_that_is_wrong_only_on_overflow) {
    assert_caught("rule subtle: \\x. e + 1 - 1 => \\x. e + 0");
}

Test(check_rules, catches_a_conditional_whose_test_goes_unchecked) {
    assert_caught("rule subtle: \\x. if e then true else false => \\x. e");
}

Test(check_rules, catches_a_function_moved_out_of_a_conditional) {
    assert_caught("rule subtle: \\x. if e1 then e e2 else e e3 => \\x. e (if e1 then e2 else e3)");
}

Test(check_rules, catches_a_call_moved_past_a_later_argument) {
    assert_caught("combinator Both f a b = f a b\n"
                  "rule subtle: \\x y. x e1 e2 e3 y => \\x y. Both (x e1) e2 e3 y");
}

Test(check_rules, catches_work_moved_between_two_parameters) {
    assert_caught("combinator B f g x = f (g x)\n"
                  "rule subtle: \\x y. e1 (e2 (e3 y)) => \\x. B e1 (\\y. e2 (e3 y)) "
                  "where y not in e1");
}

Test(check_rules, blames_the_guilty_rule_and_not_one_that_leads_to_it) {
    assert_caught("rule innocent: \\x. not (not (not e)) => \\x. if not e then true else false\n"
                  "rule subtle: \\x. if e then true else false => \\x. not e");
}

Test(check_rules, blames_a_rule_that_the_set_cannot_do_without) {
    scratch_file("noisy.rules", "combinator S f g x = f x (g x)\n"
                                "combinator K c x = c\n"
                                "combinator I x = print x\n"
                                "rule av: \\x. c => K c\n"
                                "rule b: \\x. x => I\n"
                                "rule f: \\x. e1 e2 => S (\\x. e1) (\\x. e2)\n");
    assert_refuted("noisy.rules", "b", LARGEST_COUNTEREXAMPLE);
}

Test(check_rules, passes_a_sound_rule_and_claims_no_proof) {
    scratch_file("w.rules", "combinator W f x = f x x\n"
                            "rule w: \\x. e x => W (\\x. e)\n"
                            "include favb\n");
    Ran ran = shell("varelim check --terms 2000 w.rules");
    cr_assert_eq(ran.exit_code, 0, "%s%s", ran.out, ran.err);
    assert_contains(ran.out, "w: no difference on ");
    assert_contains(ran.out, "not a proof");
    assert_contains(ran.out, "every rule fired");
    cr_assert_gt(strtol(after(ran.out, "on the reference, "), NULL, 10), 0, "none too large");
}

// Every instance of this rule is too large for favb.
Test(check_rules, names_the_rules_that_never_fired) {
    scratch_file("deep.rules",
                 "rule deep: \\a b d f g h i j l m n o. o => \\a b d f g h i j l m n. I\n"
                 "include favb\n");
    Ran ran = shell("varelim check --terms 200 deep.rules");
    assert_contains(ran.out, "proved: 4 of 4 rules; of those, never fired: deep\n");
}

// Two rules together hide a wrong one, which the reader does not see.
Test(check_rules, a_rule_that_is_neither_proved_nor_fired_does_not_pass) {
    scratch_file("idle.rules", "rule never: \\x. x k => C I k where k < 0, k > 0\n"
                               "rule used: \\x. head e => B head (\\x. e) where x in e\n"
                               "rule unused: \\x. head e => B head (\\x. e) where x not in e\n"
                               "rule hidden: \\x. head e => K 0\n"
                               "include bcn\n");
    Ran ran = shell("varelim check --terms 200 idle.rules:without=never");
    assert_exit(ran, 3);
    assert_contains(ran.out, "only tested: none; neither proved nor fired: hidden\n");
    assert_contains(shell("varelim check --terms 200 idle.rules:without=hidden").out,
                    "fired: never");
}

Test(check_rules, a_family_is_one_name_in_the_summary) {
    Ran ran = shell("varelim check --terms 20 diller");
    assert_exit(ran, 0);
    assert_contains(ran.out, "never fired: d (");
    cr_assert_lt(strlen(ran.out), 1000, "%s", ran.out);
}

Test(check_rules, a_lost_tail_call_gets_the_warning_of_the_prover) {
    scratch_file("slow.rules", "combinator S' f g x = head [f x (g x)]\n"
                               "rule slow: \\x. x e => S' I (\\x. e)\ninclude favb\n");
    assert_contains(shell("varelim check --terms 100 slow.rules").out, "warning: in slow, ");
}

Test(check_rules, a_set_that_leaves_an_abstraction_is_bad_input_and_the_next_is_still_checked) {
    Ran ran = shell("varelim check --terms 100 favb:without=f debruijn");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "\\x");
    assert_contains(ran.out, "debruijn: no difference");
}

Test(check_rules, the_seed_alone_decides_the_terms) {
    const char *first = shell("varelim check --terms 500 --seed 7 bcn | tail -n +2").out;
    cr_assert_str_eq(first, shell("varelim check --terms 500 --seed 7 bcn | tail -n +2").out);
    cr_assert_str_neq(first, shell("varelim check --terms 500 --seed 8 bcn | tail -n +2").out);
}

Test(check_rules, refuses_bad_usage_before_any_check) {
    cr_assert_eq(shell("varelim check").exit_code, 2);
    cr_assert_eq(shell("varelim check --terms 0 classic").exit_code, 2);
    Ran ran = shell("varelim check classic clasic");
    cr_assert_eq(ran.exit_code, 2);
    cr_assert_str_empty(ran.out);
    assert_contains(ran.err, "did you mean `classic`");
}
