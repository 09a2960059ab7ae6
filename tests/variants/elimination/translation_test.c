// The code that the shipped sets make. Expected terms are worked out by hand from the paper's
// rules, and sizes come from its Definition 4 and from Kiselyov's examples.
#include "core/base/counts.h"
#include "tests/support/support.h"

// \x1 ... xn. xn ... x1
static const char *reversal(int count) {
    Text text = {0};
    for (int i = 1; i <= count; i++)
        text_format(&text, "\\x%d. ", i);
    for (int i = count; i >= 1; i--)
        text_format(&text, " x%d", i);
    return text_string(&text);
}

static size_t atoms(const char *code) {
    return strings_split(code, ' ').count;
}

static void assert_code(const char *variant, const char *program, const char *expected) {
    cr_expect_str_eq(compiled(variant, program), expected, "%s on %s gives %s, not %s", variant,
                     program, compiled(variant, program), expected);
}

Test(elimination, favb_has_the_sizes_of_definition_4_and_fab_the_same_terms) {
    static const size_t sizes[] = {1, 10, 55, 244, 973, 3646};
    for (int n = 1; n <= 6; n++) {
        cr_assert_eq(atoms(compiled("favb", reversal(n))), sizes[n - 1]);
        assert_code("fab", reversal(n), compiled("favb", reversal(n)));
    }
    const char *closed_parts = "\\x. print 1 (\\y. if y then x else not true)";
    assert_code("fab", closed_parts, compiled("favb", closed_parts));
}

Test(elimination, kiselyov_gives_the_published_terms) {
    assert_code("kiselyov", "\\x y. y x", "B1 (S1 I) (B1 K I)");
    assert_code("kiselyov", "\\x y z. z x", "B2 (S1 I) (B2 K (B1 K I))");
    static const size_t sizes[] = {6, 13, 22};
    for (int n = 2; n <= 4; n++)
        cr_assert_eq(atoms(compiled("kiselyov", reversal(n))), sizes[n - 2]);
}

Test(elimination, kiselyov_suspends_a_closed_application_under_an_abstraction) {
    assert_code("kiselyov", "\\x. print 1", "B1 print (K 1)");
    cr_assert_str_eq(evaluate("kiselyov", "\\x. print 1").output, "");
}

Test(elimination, each_set_uses_the_rule_that_it_adds) {
    assert_code("favb", "\\x. 1 x", "S (K 1) I");
    assert_code("bcn", "\\x. not x (not true) 1", "C (S (B not I) (N not true)) 1");
    assert_code("bcn", "\\x. (\\y. y) 1", "C (K I) 1");
    assert_code("sif", "\\x. if x then 1 else -2", "S_IF I (K 1) (K (-2))");
    assert_code("s-abs", "\\x y. x 1", "S2 K (K2 1)");
    assert_code("s-app", "\\x. x x x", "S_2 I I I");
    assert_code("s-both", "\\x y. x y x", "S2_2 K (K I) K");
    assert_code("turner", "\\x. x + x", "S' (+) I I");
    assert_code("turner", "\\x. x + 1", "C' (+) I 1");
    assert_code("turner", "\\x. 1 + x", "B' (+) 1 I");
    assert_code("diller", "\\x y z. z 1 (x y)", "D_nny_nnn_yyn I 1 (D_yn_ny I I)");
}

Test(elimination, the_order_of_rules_tells_c2_from_c2_unselective) {
    assert_code("c2", "\\x y. x x y", "D_yn_ny (S I I) I");
    assert_code("c2-unselective", "\\x y. x x y", "S2_2 K K (K I)");
}

Test(elimination, a_selective_rule_keeps_a_closed_application_under_an_abstraction) {
    assert_code("c2", "\\x y. x (print 1)", "D_yn_ny I (N print 1)");
}

Test(elimination, pre_evaluation_lets_later_rules_see_constants) {
    const char *program = "\\x y. y (not y)"; // \y gives S I (B not I)
    assert_code("bcn:pre=off", program, "S (N S I) (C (N B not) I)");
    assert_code("bcn:pre=hand", program, "S (N S I) (N (B not) I)");
    assert_code("bcn:pre=auto", program, "K (S I (B not I))");
}

Test(elimination, hand_captures_the_second_operand_of_c) {
    assert_code("bcn:pre=hand", "\\y. y 1", "C I 1");
    assert_code("bcn:pre=hand", "\\x y. y 1", "N (C _ 1) I");
    cr_assert_str_eq(evaluate("bcn:pre=hand", "(\\x y. y 1) 0 ((-) 5)").value, "4");
}

Test(elimination, pre_evaluation_leaves_the_applications_of_the_program) {
    // Had `K 1` been folded, the outer abstraction would have become K (K 1).
    assert_code("c2", "\\z. (\\x y. x) 1", "C (K K) 1");
    assert_code("c2", "\\z. print 1", "N print 1");
}

Test(elimination, exploding_code_is_too_large) {
    cr_assert_eq(evaluate("favb", reversal(30)).status, STATUS_TOO_LARGE);
}

Test(elimination, long_programs_load) {
    Text lets = {0};
    text_add(&lets, "let x0 = 0 in ");
    for (int i = 1; i <= 10000; i++)
        text_format(&lets, "let x%d = x%d + 1 in ", i, i - 1);
    text_add(&lets, "x10000");
    cr_assert_str_eq(evaluate("c2", text_string(&lets)).value, "10000");
    cr_assert_str_eq(evaluate("kiselyov", text_string(&lets)).value, "10000");
}

Test(elimination, without_removes_rules_and_whole_families) {
    assert_code("bcn:without=nv", "\\x. not true", "B not (K true)");
    assert_code("bcn:without=nv:without=dv", "\\x. not true", "C (K not) true");
    assert_code("c2:without=s2-selective", "\\x y. x y", "S2 K (K I)");
    assert_code("c2:without=s2-selective.yn_ny", "\\x y. x y", "D_yn_yy I (K I)");
    Evaluation misspelt = evaluate("bcn:without=nvv", "1");
    cr_assert_eq(misspelt.status, STATUS_INPUT);
    assert_contains(misspelt.message, "did you mean `nv`");
}

Test(elimination, a_set_without_a_necessary_rule_shows_the_term) {
    Evaluation result = evaluate("favb:without=b", "\\x. not x");
    cr_assert_eq(result.status, STATUS_INPUT);
    assert_contains(result.message, "no rule matches `\\x. x`");
}

Test(elimination, firings_are_counted_at_load) {
    compiled("favb", "\\x. x x 1");
    cr_assert_eq(tally_named("rule", "f")->count, 2);
    cr_assert_eq(tally_named("rule", "b")->count, 2);
    cr_assert_eq(tally_named("rule", "av")->count, 1);
}

Test(elimination, the_trace_names_each_rule) {
    Ran ran = shell("varelim compile -v favb --trace -e '\\x. not x'");
    cr_assert_str_eq(ran.out, "f: \\x. not x => S (\\x. not) (\\x. x)\n"
                              "av: \\x. not => K not\n"
                              "b: \\x. x => I\n"
                              "S (K not) I\n");
}

Test(elimination, statistics_count_the_entries_of_each_combinator) {
    Ran ran = shell("varelim run -v favb --stats -e '(\\x. x x) (\\y. y)'"); // S I I I
    assert_contains(ran.err, "code_size: 4\n");
    assert_contains(ran.err, "entries S: 1\n");
    assert_contains(ran.err, "entries I: 3\n");
}

Test(elimination, c2_has_34_combinators_and_diller_every_matrix) {
    cr_assert_str_eq(shell("varelim rules c2 | grep -c ^combinator").out, "34\n");
    // 2^(variables * components) for each size: 4 + 8 + 16 + 64 + 64 + 512.
    cr_assert_str_eq(shell("varelim rules diller | grep -c '^rule d\\.'").out, "668\n");
    cr_assert_eq(shell("varelim rules classic").exit_code, 2);
}
