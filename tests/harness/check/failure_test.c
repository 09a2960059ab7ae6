#include "tests/support/support.h"

static Ran run(const char *options, const char *program) {
    scratch_file("p.lam", program);
    Ran ran = shell("varelim run %s p.lam", options);
    assert_exit(ran, 1);
    return ran;
}

Test(failure, every_variant_gives_the_place_and_the_calls) {
    const char *definitions = "let rec sum l = head l + sum (tail l)\n"
                              "in let first l = head l;\n"
                              "       second l = first (tail l)\n";
    Evaluators all = registry_evaluators();
    for (size_t i = 0; i < all.count; i++) {
        bool pure = all.items[i]->features & FEATURE_PURE_ONLY;
        Ran ran = run(string_format("-v %s", all.items[i]->name),
                      string_format("%sin begin %s 7; 1 + second [1] end", definitions,
                                    pure ? "100 +" : "print"));
        cr_assert_str_eq(ran.out, pure ? "" : "7\n");
        cr_assert_str_eq(ran.err,
                         "varelim: empty list: cannot take the `head` of []\n"
                         "p.lam:2:18: it failed here\n"
                         "  in let first l = head l;\n"
                         "                   ^\n"
                         "p.lam:3:19: in a call of `first`\n"
                         "p.lam:4:23: in a call of `second`\n",
                         "%s:\n%s", all.items[i]->name, ran.err);
    }
}

Test(failure, each_kind_of_error_points_at_its_operation) {
    static const char *const cases[][2] = {
        {"1 + 6 / 0", "1:7"},
        {"1 + if 2 then 3 else 4", "1:8"},
        {"true && (1 && true)", "1:10"},
        {"1 + (&&) 1 true", "1:5"},
        {"1 + -true", "1:5"},
        {"1 + !r", "1:5"},
        {"let x = 1 in x 2", "1:14"},
        {"null (filter (\\x. x) [1])", "1:7"},
        {"null (map head [[1], []])", "1:7"},
        {"let k = escape k in k in k 1", "1:26"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        assert_contains(run("", cases[i][0]).err,
                        string_format("p.lam:%s: it failed", cases[i][1]));
}

Test(failure, the_place_follows_the_strategy) {
    const char *program = "(\\a b. b + a)\n(head [])\n(head [])";
    assert_contains(run("-v classic", program).err, "p.lam:2:2: it failed");
    assert_contains(run("-v maks", program).err, "p.lam:3:2: it failed");
    assert_contains(run("-v kam", "(\\a b. b)\n(head [])\n(head [])").err, "p.lam:3:2: it failed");
}

Test(failure, a_place_may_be_in_an_argument) {
    Ran ran = shell("varelim run --json -e '\\f. f 0' '\\n. 1 / n'");
    assert_contains(ran.err, "<argument 1>:1:7: it failed here");
    assert_contains(ran.err, "<expression>:1:5: in a call of `f`");
    assert_contains(ran.out, "\"place\": {\"file\": \"<argument 1>\", \"line\": 1, \"column\": 7}");
}

Test(failure, long_chains_of_calls_are_abbreviated) {
    assert_contains(run("", "let rec f n = if n == 0 then 1 / n else f (n - 1) in f 50000").err,
                    "in a call of `f` (50000 times)\n");
    Ran ran = run("", "let rec f n = 1 / n + g n and g n = 1 + f (n - 1) in f 1000");
    assert_contains(ran.err, "\n... and 1991 more\n"); // of 2001 calls, 10 are shown
}

Test(failure, an_unsound_rule_gets_no_place_rather_than_a_wrong_one) {
    const char *eager = "-v \"$SOURCE/variants/rules/unsound/a.rules\"";
    static const char *const programs[] = {
        "[\\y. head [], 1]",
        "[\\y. head [], tail []]",
        "[\\y. head [], head []]",
    };
    for (size_t i = 0; i < LENGTH(programs); i++) {
        Ran ran = run(eager, programs[i]);
        assert_contains(ran.err, "`head` of []\nThe place is not known: the reference");
        assert_lacks(ran.err, "p.lam");
    }
    assert_contains(run(eager, "let f x = head x in f []").err, "p.lam:1:11: it failed");
}

Test(failure, the_search_is_bounded_in_time_and_memory) {
    const char *eager = "-v \"$SOURCE/variants/rules/unsound/a.rules\"";
    assert_contains(
        run(string_format("%s --timeout 1", eager), "[\\y. head [], (\\x. x x) (\\x. x x)]").err,
        "needs too much time");
    assert_contains(
        run(string_format("%s --heap 32M", eager), "[\\y. head [], (\\x. x x) (\\x. 1 + x x)]").err,
        "needs too much memory");
}
