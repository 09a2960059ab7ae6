// `varelim-with-rows` is varelim and rows.tool.c.
#include "tests/support/support.h"

#define WITH_ROWS "varelim() { varelim-with-rows \"$@\"; }\n"

static void on_every_variant(bool pure_ones, const char *program, const char *expected) {
    Evaluators all = registry_evaluators();
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i]->features & FEATURE_PURE_ONLY && !pure_ones)
            continue;
        Ran ran = shell(WITH_ROWS "varelim run -v %s -e '%s'", all.items[i]->name, program);
        cr_expect_str_eq(ran.out, expected, "%s: %s%s", all.items[i]->name, ran.out, ran.err);
    }
}

Test(library, pure_rows_and_a_kind_run_on_every_variant) {
    on_every_variant(true,
                     "let f x = squares x (triple x) in let g = digits 1 2 3 in "
                     "[f 2, g 4 5, twice f 1, twice (twice triple) 1, map (g 0) [7], wrap 3, "
                     "unwrap (wrap 4), wrap 1 == wrap 1, wrap 1 == wrap 2]",
                     "[40, 12345, 1000, 81, [12307], {3}, 4, true, false]\n");
}

Test(library, effects_and_escapes_pass_through_rows_on_every_variant) {
    on_every_variant(false,
                     "let rec loop n = if n == 0 then 0 else "
                     "loop (escape k in 7 + twice (\\x. k (n - 1)) 0) in "
                     "begin shout 1 2; print (1 + escape k in twice k 5); loop 1000 end",
                     "-1\n6\n0\n");
}

Test(library, a_callback_cannot_be_entered_again_once_it_has_returned) {
    static const char *const variants[] = {"cek", "cps", "classic"};
    for (size_t i = 0; i < LENGTH(variants); i++) {
        Ran ran =
            shell(WITH_ROWS "varelim run -v %s -e "
                            "'begin twice (\\x. escape k in begin r := k; x end) 0; !r 1 end'",
                  variants[i]);
        assert_exit(ran, 1);
        assert_contains(ran.err, "expired escape");
        assert_lacks(ran.err, "unsound");
    }
}

Test(library, a_row_with_an_effect_is_refused_where_programs_are_pure) {
    Ran ran = shell(WITH_ROWS "varelim run -v graph-ski -e 'shout 1 2'");
    assert_exit(ran, 2);
    assert_contains(ran.err, "uses `shout`");
}

Test(library, other_hosts_refuse_a_row_by_name) {
    Ran ran = shell(WITH_ROWS "varelim emit --host java -e 'triple 1'");
    assert_exit(ran, 2);
    assert_contains(ran.err, "`triple`");
}

Test(library, normal_forms_wait_for_a_variable_in_any_operand) {
    Ran ran = shell(WITH_ROWS "varelim run --normal-form -e '\\x. [digits 1 2 x 4 5, triple 2, "
                              "length [x, x], twice triple x, twice (\\y. x) 1]'");
    cr_assert_str_eq(ran.out, "\\x0.[digits 1 2 x0 4 5, 6, 2, twice triple x0, x0]\n", "%s%s",
                     ran.out, ran.err);
}

static const char sound_rules[] = "combinator T f x = triple (f x)\n"
                                  "combinator Q c x = squares c x\n"
                                  "combinator D a b x = digits a x b x 0\n"
                                  "combinator TW f x = twice f x\n"
                                  "combinator SH c x = shout c x\n"
                                  "combinator ONCE x = let y = triple x in y + y\n"
                                  "combinator GREET x = string_append \"hello, \" x\n"
                                  "rule once: \\x. triple x + triple x => ONCE\n"
                                  "rule t: \\x. triple e => T (\\x. e)\n"
                                  "rule q: \\x. squares c x => Q c\n"
                                  "rule d: \\x. digits c1 x c2 x 0 => D c1 c2\n"
                                  "rule tw: \\x. twice c x => TW c\n"
                                  "rule sh: \\x. shout c x => SH c\n"
                                  "rule greet: \\x. string_append \"hello, \" x => GREET\n"
                                  "include c1\n";

Test(library, rules_on_rows_are_proved_checked_and_run) {
    scratch_file("rows.rules", sound_rules);
    Ran ran = shell(WITH_ROWS "varelim prove rows.rules && varelim check rows.rules --terms 1500");
    assert_exit(ran, 0);
    for (int run = 0; run < 2; run++) { // the second from the cache, at other addresses
        ran =
            shell(WITH_ROWS "varelim run -v rows.rules:calls=%s -e '[(\\x. digits 1 x 3 x 0) 2, "
                            "(\\x. twice triple x) 1, (\\x. string_append \"hello, \" x) \"you\"]'",
                  run ? "saturated" : "curried");
        cr_assert_str_eq(ran.out, "[12320, 9, \"hello, you\"]\n", "%s", ran.err);
    }
    ran = shell(WITH_ROWS "varelim compile -v rows.rules -e '\\x. squares 1 x'");
    cr_assert_str_eq(ran.out, "Q 1\n");
}

Test(library, wrong_rules_on_rows_are_refuted) {
    static const char *const wrong[] = {
        "combinator M c x = min c x\nrule m: \\x. max c x => M c",
        "combinator D a x = digits 1 2 a 4 x\nrule d: \\x. digits 1 2 x 4 c => D c",
        "combinator O x = let y = shout 1 x in y + y\nrule o: \\x. shout 1 x + shout 1 x => O",
        "combinator O f x = let y = twice f x in y + y\nrule o: \\x. twice c x + twice c x => O c",
        "rule drop: \\x. begin triple x; 1 end => K 1",
        "rule same: \\x. x == x => K true",
        ("combinator O x = let y = vector_get x 0 in begin vector_set x 0 9; y end\n"
         "rule o: \\x. begin vector_get x 0; vector_set x 0 9; vector_get x 0 end => O"),
    };
    for (size_t i = 0; i < LENGTH(wrong); i++) {
        scratch_file("wrong.rules", string_format("%s\ninclude c1\n", wrong[i]));
        Ran ran = shell(WITH_ROWS "varelim prove wrong.rules");
        cr_expect_eq(ran.exit_code, 1, "%s\n%s%s", wrong[i], ran.out, ran.err);
        assert_contains(ran.out, "refuted");
    }
}

Test(library, a_rule_that_used_a_library_name_for_any_term_reads_as_before) {
    scratch_file("old.rules", "combinator A a x = x + a\ncombinator M c x = max c x\n"
                              "rule a: \\x. x + cos => A cos\nrule m: \\x. max c x => M c\n"
                              "include c1\n");
    Ran ran = shell("varelim prove old.rules >&2 && varelim compile -v old.rules -e '\\x. x + 2' &&"
                    "varelim compile -v old.rules -e '\\x. max 2 x'");
    cr_assert_str_eq(ran.out, "A 2\nM 2\n", "%s", ran.err);
}

Test(library, check_finds_a_fault_in_a_rule_on_a_row) {
    scratch_file("wrong.rules", "combinator Q c x = squares x x\n"
                                "rule q: \\x. squares c x => Q c\ninclude c1\n");
    Ran ran = shell(WITH_ROWS "varelim check wrong.rules");
    assert_exit(ran, 1);
    assert_contains(ran.out, "squares");
}

// Counting needs a second executable, so this takes a shipped row.
Test(library, profile_sees_a_row) {
    scratch_file("sum.lam", "let rec sum n = if n == 0 then 0 else abs n + sum (n - 1) in sum");
    Ran ran = shell("varelim profile -v c2 sum.lam 200");
    assert_exit(ran, 0);
    assert_contains(ran.out, "abs");
}

Test(library, a_row_is_listed_for_the_manual) {
    Ran ran = shell(WITH_ROWS "varelim list --functions");
    assert_contains(ran.out, "(a -> a) -> a -> a");
    assert_contains(ran.out, "The sum of the squares");
    assert_lacks(ran.out, "at_place");
}

Test(library, programs_that_differ_only_in_their_pools_stay_apart_on_super) {
    cr_assert_str_eq(evaluate("super", "string_length \"ab\"").value, "2");
    cr_assert_str_eq(evaluate("super", "string_length \"abc\"").value, "3");
    cr_assert_str_eq(evaluate("super", "string_length \"ab\"").value, "2");
}
