#include "tests/support/support.h"

static Ran on_file(const char *command, const char *text) {
    scratch_file("t.lam", text);
    return shell("varelim %s --dialect lambda-n-ways t.lam", command);
}

Test(lines, a_term_on_each_line_gives_a_result_on_each_line) {
    Ran ran = on_file("compile -v favb", "\\p.p\n\\q.q\n");
    cr_assert_str_eq(ran.out, "I\nI\n");
    cr_assert_str_empty(ran.err);
    const char *text = "-- first\r\n(\\x.x) true\r\n\r\n\\x.x -- third\r\n\"false\"";
    cr_assert_str_eq(on_file("run", text).out, "true\n<fun>\nfalse\n");
    cr_assert_str_eq(on_file("compile -v favb --open", "\\x.f\n\\y.x\n").out, "K f\nK x\n");
}

Test(lines, each_term_takes_the_arguments) {
    scratch_file("t.lam", "\\a.\\b.a\n\\a.\\b.b\n");
    cr_assert_str_eq(shell("varelim run --dialect lambda-n-ways t.lam 1 2").out, "1\n2\n");
}

Test(lines, a_term_that_spans_lines_is_one_term) {
    static const char *const texts[] = {
        "let a = \\x.x;\nb = a\nin b true\n", "(\\x.\nx) true\n",
        "((\\x.x)\n(\\y.y) true)\n",          "if false\nthen false\nelse true\n",
        "let a = true in (\\x.x)\n  a\n",
    };
    for (size_t i = 0; i < LENGTH(texts); i++) {
        Ran ran = on_file("run", texts[i]);
        cr_assert_str_eq(ran.out, "true\n", "%s", texts[i]);
        cr_assert_str_empty(ran.err);
    }
}

Test(lines, a_file_that_could_be_either_is_one_term_with_a_warning) {
    static const char *const cases[][2] = {
        {"(\\x.x)\n  true\n", "line 2 is indented"},
        {"let a = true in (\\x.x)\na\n", "line 2 does not bind `a`"},
        {"(\\x.\nx)\ntrue\n", "line 1 is not a whole term"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = on_file("run", cases[i][0]);
        cr_assert_str_eq(ran.out, "true\n");
        assert_contains(ran.err, "t.lam could be one term or 2");
        assert_contains(ran.err, cases[i][1]);
    }
}

Test(lines, a_failure_names_its_line_and_the_other_terms_run) {
    Ran ran = on_file("run --timeout 0.3", "true\n-- no\ntrue true\n(\\x.x x) (\\x.x x)\nfalse\n");
    assert_exit(ran, 1);
    cr_assert_str_eq(ran.out, "true\n<error>\n<timeout>\nfalse\n");
    assert_contains(ran.err, "t.lam:3:1: it failed here");
    assert_contains(ran.err, "t.lam:4: in the term on this line");
    assert_contains(on_file("run", "\\x.x\n\\y.z\n").err, "t.lam:2:4: unbound variable `z`");
    assert_contains(on_file("run", "\\x.x\n(\\y.y\n\\z.z\n").err, "the `(` at 2:1");
}

Test(lines, json_and_counts_are_of_each_term_alone) {
    Ran ran = on_file("run --json --stats -v favb", "(\\x.x) true\n\n(\\x.x) true\n");
    Strings objects = strings_split(ran.out, '\n');
    cr_assert_eq(objects.count, 3);
    assert_contains(objects.items[0], "\"line\": 1,");
    assert_contains(objects.items[1], "\"line\": 3,");
    assert_contains(objects.items[1], "\"rule b\": 1,");
    assert_contains(objects.items[1], "\"entries I\": 1}");
    assert_contains(ran.err, "line: 3\ncode_size: 2\n");
}

static Ran bench_expecting(const char *answer) {
    scratch_file("t.lam", "\\x.x\n(\\x.x) true\n");
    scratch_file("s.json",
                 string_format("{\"dialect\": \"lambda-n-ways\", \"programs\": "
                               "[{\"program\": \"t.lam\", \"answers\": {\"0\": \"%s\"}}]}",
                               answer));
    return shell("rm -f out.json; varelim bench s.json -v kam --rounds 1 -o out.json");
}

Test(lines, bench_checks_the_list_of_all_the_values) {
    Ran right = bench_expecting("[<fun>, true]");
    assert_exit(right, 0);
    Ran wrong = bench_expecting("[<fun>, false]");
    assert_exit(wrong, 1);
}

Test(lines, the_files_of_the_collection_give_as_many_results_as_terms) {
    static const char *const cases[][2] = {
        {"capture10", "9\n"}, {"id.nf", "10\n"},  {"random15", "100\n"},
        {"t5", "5\n"},        {"lennart", "1\n"}, {"lennartb4.eval", "1\n"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const char *path = shared_file(string_format("lambda-n-ways/%s.lam", cases[i][0]));
        Ran ran = shell("varelim run -v kam --dialect lambda-n-ways '%s' | wc -l", path);
        cr_assert_str_eq(ran.out, cases[i][1]);
        cr_assert_str_empty(ran.err);
    }
}
