#include "tests/support/support.h"

Test(input, free_variables_are_printed_by_name) {
    cr_assert_str_eq(shell("varelim compile -v favb --open --trace -e '\\x. f x'").out,
                     "f: \\x. f x => S (\\x. f) (\\x. x)\nav: \\x. f => K f\nb: \\x. x => I\n"
                     "S (K f) I\n");
    cr_assert_str_eq(shell("varelim compile -v kiselyov --open -e '\\x. f (g x)'").out,
                     "B1 f (B1 g I)\n");
    cr_assert_str_eq(shell("varelim compile -v favb --open -e '(\\x. x) x' y").out, "I x y\n");
    assert_contains(shell("varelim compile -e '\\x. f x'").err, "--open");
}

Test(input, every_variant_names_a_free_variable_or_says_why_not) {
    Evaluators all = registry_evaluators();
    for (size_t i = 0; i < all.count; i++) {
        const char *name = all.items[i]->name;
        Ran ran = shell("varelim compile -v %s --open -e '\\x. if x then outer x else far'", name);
        if (ran.exit_code == 0) {
            assert_contains(ran.out, "outer");
            assert_contains(ran.out, "far");
        } else {
            cr_assert_null(all.items[i]->rules, "%s: %s", name, ran.err);
            assert_exit(ran, 2);
            assert_contains(ran.err, "put `\\outer. \\far.` before the term");
        }
    }
    assert_exit(shell("varelim compile -v secd --open -e '\\x. x'"), 0);
}

Test(input, the_time_limit_of_run_covers_the_compiler) {
    scratch_file("d.rules", "include c1\nfamily d: variables 3, components 3\n");
    scratch_file("slow-cc", "#!/bin/sh\nexec sleep 600\n");
    Ran ran = shell("chmod +x slow-cc; CC=$PWD/slow-cc timeout 60 "
                    "varelim run --json --timeout 1 -v d.rules -e 1");
    assert_exit(ran, 3);
    assert_contains(ran.out, "\"variant\": \"d\", \"status\": \"timeout\"");
}

Test(input, the_suffix_of_a_rule_file_may_be_in_capitals) {
    scratch_file("MINE.RULES", "include c1\n");
    cr_assert_str_eq(shell("varelim run -v MINE.RULES:pre=off -e '(\\x. x) 1'").out, "1\n");
}

Test(input, an_answer_may_be_a_whole_number_with_a_point) {
    const char *bench = "varelim bench s.json -v c2 --rounds 1 -o";
    const char *suite =
        "{\"programs\": [{\"program\": \"fib-omega\", \"sizes\": [10], \"answers\": ";
    scratch_file("s.json", string_format("%s{\"10\": 89.0}}]}", suite));
    assert_exit(shell("%s right.json", bench), 0);
    scratch_file("s.json", string_format("%s{\"10\": 89.5}}]}", suite));
    assert_exit(shell("%s refused.json", bench), 2);
}

Test(input, the_columns_of_list_line_up) {
    Strings rows = strings_split(shell("varelim list").out, '\n');
    Evaluators all = registry_evaluators();
    size_t family = (size_t)(strstr(rows.items[0], "FAMILY") - rows.items[0]);
    size_t summary = (size_t)(strstr(rows.items[0], "SUMMARY") - rows.items[0]);
    for (size_t i = 0; i < all.count; i++) {
        cr_assert(string_starts_with(rows.items[i + 1] + family, all.items[i]->family));
        cr_assert_str_eq(rows.items[i + 1] + summary, all.items[i]->summary);
    }
}
