// Schemas, references, conditions and the constructs of a body.
#include "tests/core/rules/fixture.h"

static const char operators[] = "for xs… in 1 to 2\nfor x in xs...\nfor op in + (-)\n"
                                "combinator OPK k xs… = op x k\n"
                                "rule opk: \\xs…. op x k => OPK k\n"
                                "include favb\n";

Test(rule_schema, a_line_has_a_member_for_each_choice) {
    rules(operators);
    const char *listing = shell("varelim rules mine.rules | grep -i opk").out;
    cr_assert_eq(strings_split(listing, '\n').count, 2 * (2 + 1) * 2 + 1);
    assert_contains(listing, "combinator OPK_2_subtract_x1 k x1 x2 = x1 - k\n");
    assert_contains(listing, "rule opk.2_subtract_x1: \\x1 x2. x1 - k => OPK_2_subtract_x1 k\n");
    CODES(rules(operators), {"\\a b. b + 1", "OPK_2_add_x2 1"},
          {"\\a. a - 2", "OPK_1_subtract_x1 2"});
    cr_assert_str_eq(evaluate(rules(operators), "(\\a b. a - 1) 10 20").value, "9");
}

Test(rule_schema, without_removes_the_line_or_one_member) {
    const char *path = rules(operators);
    const char *plain = compiled("favb", "\\a. a + 1");
    CODES(string_format("%s:without=opk", path), {"\\a. a + 1", plain});
    CODES(string_format("%s:without=opk.1_add_x1", path), {"\\a. a + 1", plain},
          {"\\a. a - 1", "OPK_1_subtract_x1 1"});
}

Test(rule_schema, a_later_for_replaces_an_earlier_one_and_a_binder_hides_a_pick) {
    const char *path = rules("combinator T a x = a\nfor xs… in 1 to 2\nfor x in xs…\n"
                             "rule own: \\x. x 1 => T 1\n"
                             "rule few: \\xs…. x 2 => T 2\n"
                             "for xs… in 3\n"
                             "rule many: \\xs…. e1 e2 => T 3 where xs… not in e1, x in e2\n"
                             "rule other: \\y. e => T 0\n");
    CODES(path, {"\\a. a 1", "T 1"}, {"\\a b. b 1", "T 0"}, {"\\a b. a 2", "T 2"},
          {"\\a b c. a 2", "T 0"}, {"\\a b c. not c", "T 3"}, {"\\a b c. not 1", "T 0"});
}

Test(rule_schema, an_argument_is_repeated_for_a_sequence_that_stands_alone_in_it) {
    const char *path = rules("for xs… in 1 to 2\nfor es… in 1 to 3\n"
                             "combinator CALL c es… xs… = c (es… xs…)\n"
                             "rule call: \\xs…. c es… => CALL c (\\xs…. es…) where xs… in es…\n"
                             "include favb\n");
    const char *listing = shell("varelim rules mine.rules").out;
    assert_contains(listing, "combinator CALL_2_1 c e1 e2 x1 = c (e1 x1) (e2 x1)\n");
    assert_contains(listing, "rule call.1_2: \\x1. c e1 e2 => CALL_2_1 c (\\x1. e1) (\\x1. e2) "
                             "where x1 in e1, x1 in e2\n");
    CODES(path, {"\\a. cons a a", "CALL_2_1 cons I I"},
          {"\\a. cons 1 a", compiled("favb", "\\a. cons 1 a")});
    cr_assert_str_eq(evaluate(path, "(\\a. a * a) 7").value, "49");
}

Test(rule_schema, mistakes_are_located) {
    assert_refused("rule z: \\xs…. 1 => 1", "1:9", "put `for xs… in 1 to 4`");
    assert_refused("for xs in 1 to 2", "1:5", "ends in …");
    assert_refused("for xs… in 0 to 2", "1:12", "at least 1");
    assert_refused("for op in + &&", "1:13", "a host function");
    assert_refused("for op in + +", "1:13", "listed twice");
    assert_refused("for xs… in 2\nrule z: \\xs…. xs… => 1", "2:15", "several variables");
    assert_refused("for xs… in 2\nrule z: \\xs… x2. e => 1", "2:14", "`x2` is a variable of `xs…`");
    assert_refused("for xs… in 2\ncombinator F f xs… = f\nrule z: \\y. k => F k", "3:18",
                   "depends on `xs…`");
    assert_refused("for xs… in 1 to 9\nfor a b c d in xs…\nrule z: \\xs…. a b c d => 1", "3:6",
                   "too many members");
}

Test(rule_schema, the_new_words_are_names_where_a_file_could_have_had_them) {
    const char *path = rules("combinator T for calls x =\n  for\n  calls\n"
                             "rule a: \\any. e closed => T 1 1 where any not in e, closed\n"
                             "rule other: \\y. e => T 0 0\n");
    CODES(path, {"\\a. not 1", "T 1 1"}, {"\\a. a 1", "T 0 0"});
}

Test(rule_condition, occurrence_closedness_and_comparisons_select_terms) {
    const char *path = rules("combinator T a x = a\n"
                             "rule small:  \\x. x k => T 1 where k >= -1, k < 2\n"
                             "rule other:  \\x. x k => T 2 where k != 5\n"
                             "rule used:   \\x. head e => T 3 where x in e\n"
                             "rule closed: \\x. head e => T 4 where e closed\n"
                             "rule open:   \\x. e1 e2 => T 0\n");
    CODES(path, {"\\a. a (-2)", "T 2"}, {"\\a. a (-1)", "T 1"}, {"\\a. a 1", "T 1"},
          {"\\a. a 2", "T 2"}, {"\\a. a 5", "T 0"}, {"\\a. a true", "T 0"},
          {"\\a. head (not a)", "T 3"}, {"\\a. head (\\a. a)", "T 4"});
    assert_contains(shell("varelim compile --trace -v mine.rules -e '\\b a. head b'").out,
                    "open: \\a. head b");
    assert_refused("rule z: \\x. c => 1 where x in c", "1:26", "cannot be free in `c`");
    assert_refused("rule z: \\x. e => 1 where e < 1", "1:26", "only a constant");
}

static const char counters[] =
    "combinator ADD_TO r f x = r := !r + f x\n"
    "rule add-to: \\x. r := !r + e => ADD_TO r (\\x. e) where any r\n"
    "combinator LOG f x = let v = f x in begin log := cons v !log; print v; v end\n"
    "rule log: \\x. head e => LOG (\\x. e)\n"
    "include c1\n";

Test(rule_reference, a_name_for_any_reference_matches_the_same_one_each_time) {
    const char *path = rules(counters);
    CODES(path, {"\\x. sum := !sum + x", "ADD_TO GET_sum SET_sum I"},
          {"\\x. sum := !other + x", compiled("c1", "\\x. sum := !other + x")});
    const char *program =
        "begin a := 1; b := 2; (\\x. a := !a + x) 10; (\\x. b := !b + x) 20; [!a, !b] end";
    cr_assert_str_eq(evaluate(path, program).value, "[11, 22]");
    assert_contains(evaluate(path, "(\\x. c := !c + x) 1").message, "unset reference");
    assert_refused("rule a: \\x. !r => 1 where any r\nrule b: \\x. !sum => 1", "2:6", "never fire");
}

Test(rule_reference, a_body_may_bind_sequence_and_name_a_reference) {
    Evaluation result =
        evaluate(rules(counters), "begin log := []; map (\\x. head (x * 2)) [1, 2]; !log end");
    cr_assert_str_eq(result.value, "[4, 2]");
    cr_assert_str_eq(result.output, "2\n4\n");
}

Test(rule_reference, a_name_after_a_bang_is_explained) {
    assert_refused("combinator K c x = c\nrule z: \\x. !k => K k", "2:21", "add `where any k`");
    assert_refused("combinator K c x = c\nrule z: \\x. !r => K r where any r", "2:21",
                   "is a reference");
    assert_refused("combinator G r x = !r\nrule z: \\x. k => G k", "2:20",
                   "takes a reference here");
    assert_refused("combinator G r x = r !r", "1:12", "neither a value");
    assert_refused("combinator G x = escape k in x", "1:18", "pass it as an operand");
}

Test(rule_schema, a_listing_of_every_form_reads_back) {
    rules(string_format("calls saturated\nrule g: \\x. k e => 1 where k <= -3, e closed\n"
                        "rule h: \\x. not e => 1 where x in e\n%s",
                        counters));
    Ran ran =
        shell("varelim rules mine.rules | tee a.rules && varelim rules a.rules | cmp - a.rules");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    assert_contains(ran.out, "calls saturated\n");
    assert_contains(ran.out, "where k <= -3, e closed\n");
    assert_contains(ran.out, "combinator ADD_TO r f x = r := !r + f x\n");
}

Test(rule_file, a_file_may_do_without_rules_that_it_includes) {
    CODES(rules("without nv, dv\ninclude bcn"), {"\\x. not true", "C (K not) true"});
    assert_refused("include bcn\nwithout nv dvv", "2:12", "did you mean `dv`");
    assert_refused("include bcn\nwithout", "2:8", "expected the name of a rule");
}

Test(rule_file, a_comment_of_another_language_is_named) {
    assert_refused("# S, K and I\ninclude favb", "1:1", "--");
}
