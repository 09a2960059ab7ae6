// Sets by need: what their rules see of a program, and the published results of the shipped ones.
#include "tests/core/rules/fixture.h"

Test(need_rules, constructs_are_plain_applications) {
    CODES("graph-miranda", {"if true then 1 else 2", "IF true 1 2"},
          {"begin 1; 2; 3 end", "SEQ 1 (SEQ 2 3)"}, {"let a = 1 in not a", "not 1"},
          {"let rec f x = x f in f", "I (Y (C I))"}, {"\\Y IF. if Y then IF else 0", "C' C IF 0"});
    CODES(rules("rule known: if true then e1 else e2 => e1\ninclude graph-ski"),
          {"if true then 1 else 2", "1"});
}

Test(need_rules, functions_may_be_mutually_recursive) {
    const char *program =
        "let rec a n = if n == 0 then 0 else b (n - 1) and b n = if n == 0 then 1 "
        "else c (n - 1) and c n = if n == 0 then 2 else a (n - 1) in "
        "[a 7, b 7, c 7]";
    cr_assert_str_eq(evaluate("graph-ski", program).value, "[1, 2, 0]");
}

Test(need_rules, a_body_may_name_any_combinator) {
    const char *path = rules("combinator EVEN n = if n == 0 then true else ODD (n - 1)\n"
                             "combinator ODD n = if n == 0 then false else EVEN (n - 1)\n"
                             "combinator ALWAYS a = K a\n"
                             "rule even: \\x. x % 2 == 0 => ALWAYS EVEN 0\ninclude graph-ski");
    cr_assert_str_eq(evaluate(path, "map (\\x. x % 2 == 0) [7, 10]").value, "[false, true]");
}

Test(need_rules, a_set_by_value_lends_its_rules_and_not_its_settings) {
    const char *path = rules("strategy need\ninclude c2");
    cr_assert_str_eq(evaluate(path, "(\\x y. if y then 1 else x) (1 / 0) true").value, "1");
    Ran ran =
        shell("varelim rules mine.rules | tee a.rules && varelim rules a.rules | cmp - a.rules");
    assert_exit(ran, 0);
    assert_lacks(ran.out, "pre-eval");
    assert_contains(ran.out, "combinator Y f = f (Y f)\n");
}

Test(need_rules, what_is_for_sets_by_value_is_refused) {
    assert_refused("pre-eval auto\ninclude graph-ski", "1:10", "`strategy need` (graph-ski.rules");
    assert_refused("strategy need\ncalls saturated", "2:7", "for sets by value");
    assert_refused("strategy name", "1:10", "value or need");
    assert_refused("strategy need\ncombinator P x = print x", "2:12", "cannot use `print`");
    assert_refused("strategy need\nrule r: \\x. !r => 1", "2:13", "the reference `r`");
    assert_refused("strategy need\nrule r: \\x. x => escape k in 1", "2:18", "`escape`");
    assert_refused("strategy need\nrule r: \\x. let rec f y = e in f => 1", "2:13", "`Y e`");
    assert_refused("strategy need\ncombinator Y f x = x", "2:12", "as `Y f = f (Y f)`");
}

// Tromp gives the first two, as the halves of the shortest fixed-point combinator.
Test(need_vectors, tromp) {
    CODES("graph-tromp", {"\\y x. y (x y x)", "S (K (S S (S (S S K)))) K"},
          {"\\x y. x y x", "S S K"}, {"\\x. x", "S K K"}, {"\\x y. y", "S K"}, {"\\x y. x", "K"},
          {"\\f g x. f x (g x)", "S"}, {"\\f g x. f (g x)", "S (K S) K"});
}

Test(need_vectors, miranda_has_each_of_its_seven_simplifications) {
    CODES("graph-miranda", {"\\x. not true", "K (not true)"}, {"\\x. not x", "not"},
          {"\\x. not (null (tail x))", "Bstar not null tail"}, {"\\x. not (null x)", "B not null"},
          {"\\x. head x - 1", "C' (-) head 1"}, {"\\x. x - 1", "C (-) 1"},
          {"\\x. head x - x", "S' (-) head I"}, {"\\x. x x", "S I I"});
}

Test(need_vectors, microhs_names_the_encodings_of_data) {
    CODES("graph-microhs", {"\\x y. y", "A"}, {"\\a f. f a", "U"}, {"\\a b f. f a b", "P"},
          {"\\a b n f. f a b", "O"}, {"\\f a x. f a", "Z"}, {"\\a f b. f b a", "R"},
          {"\\c f g x. c f (g x)", "B'"}, {"\\x y z w. 1", "K4 1"},
          {"let rec f x = not x in f", "I not"});
}

Test(need_vectors, curry_abcdef_needs_the_innermost_order) {
    const char *text = "strategy need\n"
                       "combinator B f g x = f (g x)\ncombinator C f g x = f x g\n"
                       "combinator S f g x = f x (g x)\ncombinator K c x = c\ncombinator I x = x\n"
                       "rule a: \\x. e => K e where x not in e\n"
                       "rule b: \\x. x => I\n"
                       "rule c: \\x. e x => e where x not in e\n"
                       "rule d: \\x. e1 e2 => B e1 (\\x. e2) where x not in e1\n"
                       "rule e: \\x. e1 e2 => C (\\x. e1) e2 where x not in e2\n"
                       "rule f: \\x. e1 e2 => S (\\x. e1) (\\x. e2)\n";
    const char *command = "varelim compile --open -v mine.rules -e '\\x. f (\\y. x y)'";
    rules(string_format("%sorder innermost", text));
    cr_assert_str_eq(shell("%s", command).out, "f\n");
    rules(text);
    cr_assert_str_eq(shell("%s", command).out, "B f I\n");
}

// Each step of `compose` makes a larger abstraction, and there is one for each `not`.
Test(need_rules, a_long_chain_of_rises_that_ends_is_not_taken_for_a_loop) {
    Text program = {0};
    text_add(&program, "(\\x. ");
    for (int i = 0; i < 3001; i++)
        text_add(&program, "not (");
    text_add(&program, "x");
    for (int i = 0; i < 3001; i++)
        text_add(&program, ")");
    text_add(&program, ") true");
    Evaluation result = evaluate("graph-tromp", text_string(&program));
    cr_assert_str_eq(result.value, "false", "%s", result.message);
}
