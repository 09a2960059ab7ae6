// The plain translation has Kiselyov's own vectors. The other terms are worked out by hand from the
// equations in bulk.c.
#include "tests/support/support.h"

static void assert_code(const char *modifiers, const char *program, const char *expected) {
    const char *code = compiled(string_format("graph-kiselyov%s", modifiers), program);
    cr_expect_str_eq(code, expected, "%s on %s gives %s", modifiers, program, code);
}

Test(graph_kiselyov, gives_the_published_terms) {
    assert_code("", "\\x y. y x", "B1 (S1 I) (B1 K I)");
    assert_code("", "\\x y z. z x", "B2 (S1 I) (B2 K (B1 K I))");
    assert_contains(shell("varelim run -v graph-kiselyov --stats -e '\\x y z. z y x'").err,
                    "code_size: 13\n");
    assert_contains(shell("varelim run -v graph-kiselyov --stats -e '\\w x y z. z y x w'").err,
                    "code_size: 22\n");
}

Test(graph_kiselyov, suspends_nothing_and_takes_free_variables) {
    assert_code("", "\\x. not true", "K (not true)");
    cr_assert_str_eq(
        shell("varelim compile -v graph-kiselyov --open -e '\\x. if x then f else Y'").out,
        "C1 (C1 (B1 IF I) f) Y\n");
}

Test(graph_kiselyov, lazy_weakening_passes_a_variable_only_where_it_is_used) {
    assert_code(":weakening=lazy", "\\x y. y x", "B1 (C1 I) I");
    assert_code(":weakening=lazy", "\\x y z. z y", "K (B1 (C1 I) I)");
    assert_code(":weakening=lazy", "\\x y z. not (x z)", "B1 K (B2 not (C1 (B1 B1 I) I))");
}

Test(graph_kiselyov, eta_drops_the_identity) {
    assert_code(":eta=yes", "\\x y. x", "K");
    assert_code(":weakening=lazy:eta=yes", "\\x y. y x", "C1 I");
    assert_code(":weakening=lazy:eta=yes", "\\f g x. f (g x)", "B1");
    assert_code(":weakening=lazy:eta=yes", "\\f g x. f x (g x)", "S1");
}

// Numbers beyond those that have a step of their own.
Test(graph_kiselyov, passes_any_number_of_variables_in_order) {
    Text variables = {0};
    Text items = {0};
    Text numbers = {0};
    for (int count = 1; count <= 40; count++) {
        text_format(&variables, " x%d", count);
        text_format(&items, "%sx%d", count > 1 ? ", " : "", count);
        text_format(&numbers, "%s%d", count > 1 ? ", " : "", count);
        Strings arguments = strings_split(text_string(&numbers), ',');
        const char *list = string_format("[%s]", text_string(&numbers));
        const char *program = string_format("(\\%s. (\\a b c. [a, b]) [%s] (tail [0, %s]) 0) %s",
                                            text_string(&variables), text_string(&items),
                                            text_string(&items), strings_join(&arguments, ""));
        const char *expected = string_format("[%s, %s]", list, list);
        cr_assert_str_eq(evaluate("graph-kiselyov", program).value, expected);
        cr_assert_str_eq(evaluate("graph-kiselyov:weakening=lazy:eta=yes", program).value,
                         expected);
    }
}

// 4 + 16 + ... + 4^5 ways to share out up to five variables.
Test(graph_kiselyov, is_proved_as_far_as_it_says) {
    Ran ran = shell("varelim prove graph-kiselyov graph-kiselyov:weakening=lazy:eta=yes");
    assert_exit(ran, 0);
    assert_contains(ran.out, "up to 5 variables");
    assert_contains(ran.out, "application (1364 members)");
}
