#include "tests/support/support.h"

static Ran run_in(const char *dialect, const char *program, const char *arguments) {
    scratch_file("term.lam", program);
    return shell("varelim run -v kam --dialect %s term.lam %s", dialect, arguments);
}

Test(dialect, lambda_n_ways_lets_a_file_bind_if) {
    const char *program = "let if = \\b.\\end.\\rec.b rec end; true = \\f.\\t.t in if true";
    cr_assert_str_eq(run_in("lambda-n-ways", program, "1 2").out, "1\n");
}

Test(dialect, lambda_n_ways_has_conditionals_built_in_otherwise) {
    cr_assert_str_eq(run_in("lambda-n-ways", "(\\b.if b then false else b) true", "").out,
                     "false\n");
}

Test(dialect, a_lambda_n_ways_definition_is_not_recursive) {
    cr_assert_str_eq(run_in("lambda-n-ways", "\\a.let a = a in a", "'2 + 3'").out, "5\n");
}

Test(dialect, ait_has_optional_dots_and_names_of_digits) {
    const char *program = "let 2 = \\f\\x f (f x); 4th' = 2 2; in \\if. 4th' if";
    cr_assert_str_eq(run_in("ait", program, "'\\n. n * 2' 1").out, "16\n");
}

Test(dialect, an_ait_definition_that_mentions_itself_is_recursive) {
    // The Scott numeral 2, turned into a Church numeral.
    const char *program = "let z = \\a\\s a; s = \\n\\a\\s s n;\n"
                          "  church = \\n\\f\\x n x (\\m f (church m f x))\n"
                          "in church (s (s z))";
    cr_assert_str_eq(run_in("ait", program, "'(+) 5' 0").out, "10\n");
}

Test(dialect, a_foreign_file_read_without_the_flag_suggests_it) {
    assert_contains(evaluate("classic", "\\x x x").message, "try --dialect ait");
    assert_contains(evaluate("classic", "let if = \\b.b in if").message,
                    "try --dialect lambda-n-ways");
    assert_lacks(evaluate("classic", "\\x. y").message, "--dialect");
}

Test(dialect, an_unbound_name_is_refused) {
    Ran ran = run_in("ait", "\\x 2 x", "");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "term.lam:1:4: unbound variable `2`");
}
