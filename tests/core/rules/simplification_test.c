// Simplifications, the order of rewriting, closed terms and bodies that call combinators, by value.
#include "tests/core/rules/fixture.h"

#define B_AND_C                      \
    "combinator B a g x = a (g x)\n" \
    "combinator C f b x = f x b\n"   \
    "rule sk: S (K c) e => B c e\n"  \
    "rule ks: S e (K c) => C e c\n"

Test(simplification, applies_to_what_rules_make_and_to_what_the_program_has) {
    CODES(rules(B_AND_C "rule zero: e * 0 => 0\ninclude favb"), {"\\x. not x", "B not I"},
          {"\\x. x 1", "C I 1"}, {"\\x. x x", "S I I"}, {"1 + 2 * 0", "(+) 1 0"},
          {"\\x. x * 0", "K 0"}, {"(\\x. x) * 0", "0"});
}

Test(simplification, goes_on_in_its_own_result_and_eliminates_the_abstractions_of_it) {
    CODES(rules("rule twice: e * 2 => (\\y. y + y) e\nrule four: e * 4 => e * 2 * 2\ninclude bcn"),
          {"3 * 4", "S (B (+) I) I (S (B (+) I) I 3)"});
}

Test(simplification, looks_inside_a_pre_evaluated_constant_and_leaves_one) {
    const char *path = rules(B_AND_C "include favb");
    CODES(string_format("%s:pre=auto", path), {"\\x. not x", "B not I"},
          {"\\y x. not x", "K (B not I)"});
    CODES(string_format("%s:pre=hand", path), {"\\x. not x", "B not I"});
}

// With `hand`, C 1 is C with its second operand.
Test(simplification, does_not_take_a_captured_operand_for_the_first) {
    const char *path = rules("rule wrong: C 1 e => 7\ninclude bcn");
    CODES(string_format("%s:pre=hand", path), {"\\x. x 1", "C I 1"});
}

// I lacks one argument where S lacked two: folding `I 0` would run it.
Test(simplification, of_the_head_of_a_result_leaves_a_full_application_unevaluated) {
    const char *path = rules("pre-eval auto\ncombinator BAD a b x = a\ncombinator DIV a = 1 / a\n"
                             "rule one: \\x. 5 => BAD 1 0\nrule two: BAD 1 => DIV\ninclude favb");
    cr_assert_str_eq(compiled(path, "\\x. 5"), "DIV 0");
}

Test(simplification, that_is_final_waits_for_the_whole_code) {
    const char *rest = "a: K I => A\ncombinator A x y = y\n" B_AND_C "include favb";
    CODES(rules(string_format("finally %s", rest)), {"\\x y. y", "A"},
          {"\\x. x (\\y. y)", "C I I"});
    CODES(rules(string_format("rule %s", rest)), {"\\x y. y", "A"}, {"\\x. x (\\y. y)", "S I A"});
}

Test(simplification, is_traced_removed_and_listed_as_any_rule) {
    rules(B_AND_C "finally ci: C I 1 => C I (0 + 1)\nwithout ci\nfinally a: K 0 => K 1\n"
                  "order innermost\ninclude favb");
    assert_contains(shell("varelim compile -v mine.rules --trace -e '\\x. not x'").out,
                    "b: \\x. x => I\nsk: S (K not) I => B not I\nB not I\n");
    CODES(string_format("%s/mine.rules:without=sk", scratch_folder()),
          {"\\x. not x", "S (K not) I"});
    Ran ran = shell("varelim rules mine.rules >a.rules && varelim rules a.rules | tee b.rules && "
                    "cmp a.rules b.rules");
    assert_exit(ran, 0);
    assert_contains(ran.out, "order innermost\n");
    assert_contains(ran.out, "\nfinally a: K 0 => K 1\n");
}

Test(simplification, that_never_ends_is_named) {
    static const char *const loops[] = {"K e => K e", "K e => K (I e)", "K e => K (e e)",
                                        "K c => \\y. c"};
    for (size_t i = 0; i < LENGTH(loops); i++) {
        Evaluation result =
            evaluate(rules(string_format("rule again: %s\ninclude favb", loops[i])), "\\x. 1");
        cr_assert_eq(result.status, STATUS_INPUT, "%s: %s", loops[i], result.message);
        assert_contains(result.message, "rewrites for ever");
    }
    assert_refused("finally again: S e1 e2 => S e2 e1\ninclude favb", "1:9",
                   "the rule `again` keeps making applications");
}

Test(simplification, that_can_never_fire_is_refused) {
    assert_refused("rule z: K (\\x. e) => 1\ninclude favb", "1:9", "abstractions are gone");
    assert_refused("finally z: \\x. x => 1", "1:12", "abstractions are gone");
    assert_refused("rule z: I => 1\ninclude favb", "1:9", "applies a combinator");
    assert_refused("rule p: K e => 1\nrule q: K (I e) => 2\ninclude favb", "2:6", "the rule `p`");
}

Test(simplification, is_judged_by_the_prover_by_value) {
    rules(B_AND_C "include favb");
    assert_exit(shell("varelim prove mine.rules && varelim check --terms 500 mine.rules"), 0);
    rules("rule kk: S (K e1) (K e2) => K (e1 e2)\ninclude favb");
    Ran ran = shell("varelim prove mine.rules");
    assert_exit(ran, 1);
    assert_contains(ran.out, "refuted  kk");
}

Test(order, innermost_takes_the_inner_abstraction_first) {
    const char *text = "combinator T x y = x\nrule two: \\x y. x => T\ninclude favb\n";
    scratch_file("base.rules", text);
    CODES(rules(text), {"\\x y. x", "T"});
    CODES(rules("order innermost\ninclude \"base.rules\""), {"\\x y. x", "S (K K) I"});
    Ran ran = shell("varelim rules mine.rules >a.rules && cat a.rules && varelim rules a.rules");
    assert_exit(ran, 0);
    assert_contains(ran.out, "-- not in this order: rule two");
    assert_refused(string_format("%sorder innermost", text), "2:6", "with `order innermost`");
    assert_refused("order inner", "1:7", "outermost or innermost");
}

Test(order, first_eliminates_one_abstraction_before_the_result_is_built) {
    const char *text = "combinator T a x = a\nrule two: \\x y. e => 2\n"
                       "rule one: \\x. not e => T (\\x. e)";
    const char *program = "\\x. not (\\y. x)";
    CODES(rules(string_format("%s\ninclude favb", text)), {program, "T 2"});
    CODES(rules(string_format("%s where e first\ninclude favb", text)), {program, "T (S (K K) I)"},
          {"\\x. not x", "T I"});
    assert_contains(shell("varelim rules mine.rules").out, "where e first\n");
}

Test(closed_class, matches_terms_without_any_free_variable) {
    const char *text =
        "combinator T a x = a\nrule shut: \\x. x m => T 1\nrule other: \\x. e => T 0";
    CODES(rules(text), {"\\x. x (\\y. y 1)", "T 1"}, {"\\x. x x", "T 0"}, {"\\x. x not", "T 1"});
    cr_assert_str_eq(shell("varelim compile --open -v mine.rules -e '\\x. x y'").out, "T 0\n");
    assert_refused("rule p: \\x. m => 1\nrule q: \\x. not k => 2", "2:6", "never fire");
    cr_assert_eq(evaluate(rules("rule p: \\x. u => 1\nrule q: \\x. m => 2"), "1").status,
                 STATUS_OK);
}

Test(keywords, new_ones_are_names_on_an_indented_line) {
    CODES(rules("combinator T strategy order finally m first =\n  strategy\n  order\n  finally\n"
                "rule t: \\m first. e1 e2 => T where m not in e1, first, m not in e2\n"),
          {"\\a b. b 1", "T"});
}

Test(calls, by_value_run_after_their_arguments_on_every_back_end) {
    const char *path = rules("combinator P x a = D (print a) (D x (print 3)) + a\n"
                             "combinator D a x = let b = print (a - x) in b\n"
                             "rule p: \\x. k => P k\n");
    static const char *const modes[] = {"curried", "saturated"};
    for (size_t i = 0; i < LENGTH(modes); i++) {
        Evaluation result = evaluate(string_format("%s:calls=%s", path, modes[i]), "(\\x. 10) 20");
        cr_assert_str_eq(result.output, "20\n3\n7\n13\n", "%s", result.message);
        cr_assert_str_eq(result.value, "33");
    }
    rules("combinator W f x = S f I2 x\ninclude favb");
    assert_contains(shell("varelim rules mine.rules").err, "1:24: unknown combinator `I2`");
    rules("combinator W f x = I (f x) (K x 0)\nrule w: \\x. e x => W (\\x. e)\ninclude favb");
    assert_exit(shell("varelim prove mine.rules"), 0);
}

Test(calls, that_need_a_closure_or_recursion_are_refused_by_value) {
    assert_refused("combinator Y f = f (Y f)", "1:21", "only a set with `strategy need`");
    assert_refused("combinator A x = B x\ncombinator B x = A x", "2:18", "`A` leads back");
    assert_refused("combinator A x = K x\ninclude favb", "1:18", "all its 2 arguments");
    assert_refused("combinator G r x = !r\ncombinator A x = G x x", "2:18", "takes a reference");
    Text doubling = {0};
    for (int i = 1; i < 30; i++)
        text_format(&doubling, "combinator A%d x = A%d (A%d x)\n", i, i - 1, i - 1);
    text_add(&doubling, "combinator A0 x = x");
    assert_contains(evaluate(rules(text_string(&doubling)), "1").message, "more than 10000 nodes");
}
