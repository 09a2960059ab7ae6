// Users' rule files: what is refused and where, and what the accepted ones do.
#include "tests/core/rules/fixture.h"

Test(rule_file, bad_syntax_is_located) {
    assert_refused("\nrul b: \\x. x => I", "2:1", "did you mean `rule`");
    assert_refused("rule \\x. x => I", "1:6", "expected a name");
    assert_refused("rule b: \\x. x\nrule c: \\x. c => c", "1:14", "expected `=>`");
    assert_refused("rule b: \\x. e => e where x not e", "1:32", "`in` after `not`");
    assert_refused("pre-eval atuo", "1:10", "off, hand or auto");
    assert_refused("family d: variables 4, components 4", "1:8", "too many members");
    assert_refused("family d: variables 0, components 2", "1:21", "at least 1");
}

Test(rule_file, bad_combinators_are_located) {
    assert_refused("combinator w f x = f x x", "1:12", "starts with a capital");
    assert_refused("combinator W f x = f x y", "1:24", "unbound variable `y`");
    assert_refused("combinator W f f = f", "1:16", "named twice");
    assert_refused("combinator W f = f (\\x. x)", "1:21", "only applies");
    assert_refused("combinator K a b = b\ninclude favb", "1:12", "defined differently");
    assert_refused("rule z: \\x. x => S_FI\ninclude c1", "1:18", "unknown combinator `S_FI`");
}

Test(rule_file, unbound_and_escaping_names_are_located) {
    assert_refused("rule z: \\x. n => 1", "1:13", "`n` is unbound");
    assert_refused("rule z: \\x. c1 => c2", "1:19", "`c2` is unbound");
    assert_refused("rule z: \\x. x => x", "1:18", "`x` escapes its binder");
    assert_refused("rule z: \\x y. e => \\y. e", "1:24", "where x not in e");
    assert_refused("rule z: \\x. e => e where y not in e", "1:26", "binds no variable `y`");
}

Test(rule_file, a_rule_that_can_never_fire_is_refused) {
    assert_refused("include favb\nrule z: \\x. c e => 1", "2:6", "the rule `f` (favb.rules");
    assert_refused("rule p: \\x. c => 1\nrule q: \\y. k => 2", "2:6", "never fire");
    assert_refused("rule p: \\x. e => 1 where x not in e\nrule q: \\x. u => 2", "2:6", "never");
    assert_refused("rule z: e1 e2 => 1", "1:9", "never fire");
    assert_refused("rule p: \\x. x => 1\nrule p: \\x. c => 2", "2:6", "is taken on line 1");
}

Test(rule_file, bad_includes_are_located) {
    scratch_file("other.rules", "include \"mine.rules\"");
    Evaluation cycle = evaluate(rules("include \"other.rules\""), "1");
    assert_contains(cycle.message, "other.rules:1:9: include cycle");
    assert_refused("include \"absent.rules\"", "1:9", "no such file");
    assert_refused("include fav", "1:9", "no shipped set");
}

Test(rule_file, endless_rewriting_names_the_rule) {
    const char *identity = "\ncombinator I x = x\nrule b: \\x. 1 => I";
    static const char *const loops[] = {"I (\\x. e)", "I (\\x. I e)", "I (\\x. e e)"};
    for (size_t i = 0; i < LENGTH(loops); i++)
        assert_refused(string_format("%s\nrule again: \\x. e => %s", identity, loops[i]), "4:6",
                       "rewrites for ever: the rule `again`");
}

Test(rule_file, an_abstraction_left_behind_is_shown) {
    assert_refused("combinator I x = x\nrule b: \\x. x => I", "2:1", "no rule matches `\\x. x 1`");
}

Test(rule_file, text_pasted_from_a_paper_is_read) {
    const char *path = rules("combinator S₂² = λf.λg.λh.λx.λy.((f x y) (g x y) (h x y))\r\n"
                             "rule s₂²: λx.λy.(e1 e2 e3) →\r\n"
                             "    S₂² (λx.λy.e1) (λx.λy.e2) (λx.λy.e3) -- Figure 3\r\n"
                             "combinator K′ c x = c\r\n"
                             "rule av: λx.c → K′ c\r\n"
                             "include favb\r\n");
    cr_assert_str_eq(compiled(path, "\\x y. x y 1"), "S₂² (S (K' K') I) (K' I) (S (K' K') (K' 1))");
    cr_assert_str_eq(evaluate(path, "(\\x y. x - y) 5 3").value, "2");
    assert_contains(shell("varelim rules mine.rules").out, "-- hidden by av: rule favb.av: ");
}

Test(rule_file, classes_conditions_and_repeats_select_terms) {
    const char *path =
        rules("combinator T a x = a\n"
              "rule twice: \\x. e e => T 1\n"
              "rule apart: \\x y. e1 e2 => T 2 where x, y not in e1 and x not in e2\n"
              "rule known: \\x. x k => T 3\n"
              "rule host:  \\x. x + 0 => T 4\n"
              "rule block: \\x. begin x; e end => T 5\n"
              "rule other: \\x. e => T 0\n");
    static const char *const cases[][2] = {
        {"\\a. a 1 (a 1)", "T 1"},     {"\\a. a 1 (a 2)", "T 0"}, {"\\a b. not b", "T 2"},
        {"\\a b. not a", "T 0"},       {"\\a b. b 1", "T 0"},     {"\\a a. not a", "T 2"},
        {"\\a. a 7", "T 3"},           {"\\a. a + 0", "T 4"},     {"\\a. a + 1", "T 0"},
        {"\\a. begin a; 1 end", "T 5"}};
    for (size_t i = 0; i < LENGTH(cases); i++)
        cr_expect_str_eq(compiled(path, cases[i][0]), cases[i][1], "%s", cases[i][0]);
}

Test(rule_file, a_body_runs_from_left_to_right) {
    const char *path = rules("combinator P a b c d x y z =\n"
                             "  print a + (if print b < x then print c else print d) * print z\n"
                             "rule p: \\x. c1 c2 x => P 1 c1 3 c2\n");
    const char *program = "(\\x. 2 4 x) 0 9 5";
    static const char *const modes[] = {"off", "hand", "auto"};
    for (size_t i = 0; i < LENGTH(modes); i++) {
        Evaluation result = evaluate(string_format("%s:pre=%s", path, modes[i]), program);
        cr_assert_str_eq(result.output, "1\n2\n4\n5\n");
        cr_assert_str_eq(result.value, "21");
    }
}

Test(rule_file, the_including_file_decides_on_pre_evaluation) {
    rules("include c1");
    assert_contains(shell("varelim rules mine.rules").out, "pre-eval auto");
    rules("include c1\npre-eval hand\ncombinator K a b = a");
    assert_contains(shell("varelim rules mine.rules").out, "pre-eval hand");
    assert_contains(shell("varelim rules favb").out, "pre-eval off");
}

Test(rule_file, a_copy_of_c2_and_its_listing_give_the_code_of_c2) {
    Ran ran =
        shell("mkdir 'é x' && cp \"$SOURCE/variants/rules/c2.rules\" 'é x' &&"
              "varelim rules c2 >listed.rules && varelim compile -v c2 queens-imp >expected &&"
              "varelim compile -v 'é x/c2.rules' queens-imp | cmp - expected &&"
              "varelim compile -v listed.rules queens-imp | cmp - expected &&"
              "varelim run -v 'é x/c2.rules' queens-imp 6");
    cr_assert_str_eq(ran.out, "4\n", "%s", ran.err);
}

Test(rule_file, a_repeated_name_matches_terms_that_differ_in_bound_names_only) {
    const char *path = rules("combinator T a x = a\n"
                             "rule twice: \\x. e e => T 1\n"
                             "rule other: \\x. e => T 0\n");
    static const char *const cases[][2] = {
        {"\\x. (\\y. x) (\\y. x)", "T 1"},
        {"\\x. (\\y z. y x) (\\z y. z x)", "T 1"},
        {"\\x. (if x then 1 else 2) (if x then 1 else 2)", "T 1"},
        {"\\x. (\\y. x) (\\x. x)", "T 0"},
        {"\\x. (\\y z. y) (\\y y. y)", "T 0"}};
    for (size_t i = 0; i < LENGTH(cases); i++)
        cr_expect_str_eq(compiled(path, cases[i][0]), cases[i][1], "%s", cases[i][0]);
}

Test(rule_file, a_listing_reads_back_whatever_its_files_and_rules_are_named) {
    static const char *const stems[] = {"my base", "a:b=c", "(1), 2", "x--y", "λ\u00A0\t\\"};
    for (size_t i = 0; i < LENGTH(stems); i++) {
        scratch_file(string_format("%s.rules", stems[i]), "rule z: \\x. 0 => K 0\ninclude favb");
        rules(string_format("rule z: \\x. 1 => K 1\nrule d.n_n: \\x. 2 => K 2\n"
                            "family d: variables 1, components 2\ninclude \"%s.rules\"",
                            stems[i]));
        Ran ran = shell("varelim rules mine.rules >a.rules && varelim rules a.rules");
        cr_assert_eq(ran.exit_code, 0, "%s: %s", stems[i], ran.err);
        assert_contains(ran.out, ".z: \\x. 0 => K 0");
        assert_contains(ran.out, "rule d.n_n': \\x. c1 c2");
    }
}

static const char *nested_conditionals(int count) {
    Text text = {0};
    for (int i = 0; i < count; i++)
        text_format(&text, "if e%d then k%d else ", i, i);
    return string_format("%se", text_string(&text));
}

Test(rule_file, only_names_that_are_written_count_towards_the_limit) {
    const char *pattern = nested_conditionals(11); // with x, 24 names
    const char *path =
        rules(string_format("rule z: \\x. %s => I (\\x y. %s)\ninclude c1", pattern, "1"));
    assert_contains(evaluate(path, "1").message, "at most 24");
    path = rules(string_format("rule z: \\x. %s => \\x. not (%s)\ninclude c1", pattern, pattern));
    cr_assert_str_eq(evaluate(path, "1").value, "1");
    assert_refused(string_format("\nrule z: \\x.\n  %s => 1", nested_conditionals(12)), "3:226",
                   "at most 24");
}

Test(rule_file, an_error_in_a_construct_points_at_it) {
    assert_refused("\nrule z: \\x. let x = e1 in e2 => 1", "2:13", "already has a `x`");
    assert_refused("\nrule z: \\x. escape x in e => 1", "2:13", "already has a `x`");
}

Test(rule_file, reading_rules_needs_no_compiler_and_nor_does_adding_no_combinator) {
    rules("combinator W f x = f x x\nrule w: \\x. e x => W (\\x. e)\ninclude c1");
    assert_contains(shell("CC=absent-cc varelim rules mine.rules").out, "=> W (\\x. e)");
    rules("rule z: \\x. 0 => K 0\ninclude c2");
    Ran ran = shell("CC=absent-cc varelim run -v mine.rules fib-omega 10");
    cr_assert_str_eq(ran.out, "89\n", "%s", ran.err);
}
