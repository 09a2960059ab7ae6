// `varelim discover` as a user meets it.
#include <stdlib.h>

#include "tests/support/support.h"

static double number_after(const char *text, const char *label) {
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
}

Test(discover, it_writes_proved_rules_whose_gain_a_benchmark_confirms) {
    scratch_file("sets/my é.rules", "include c1\n");
    shell("mkdir out");
    Ran ran = shell("varelim discover 'sets/my é.rules:pre=hand' --rules 2 -p fib-imp:16 "
                    "--held-out fib-omega:12 -o out/found.rules --curve curve.csv");
    assert_exit(ran, 0);
    assert_contains(ran.err, "No further change pays");
    assert_contains(ran.out, "Gain of 2 found rules over my é:pre=hand");
    assert_contains(strstr(ran.out, "held out"), "fib-omega");
    const char *file = shell("cat out/found.rules").out;
    assert_contains(file, "\npre-eval hand\ninclude \"../sets/my é.rules\"\n");
    assert_lacks(file, "fib-omega");
    assert_exit(shell("varelim prove out/found.rules && varelim emit --host ocaml -v "
                      "out/found.rules tak"),
                0);
    double gain = number_after(shell("cat curve.csv").out, "\n2,");
    cr_assert_gt(gain, 1.2);
    cr_assert_float_eq(number_after(file, "-- 1. Gain ") * number_after(file, "-- 2. Gain "), gain,
                       0.01);
    Ran bench =
        shell("varelim bench -v out/found.rules --baseline c1:pre=hand -p fib-imp --sizes 16 "
              "--metric instructions -o results.json >/dev/null && varelim report "
              "--no-figures --baseline c1:pre=hand -o report results.json >/dev/null && "
              "cat report/macros.tex");
    assert_exit(bench, 0);
    cr_assert_float_eq(number_after(bench.out, "{speedup-value/fib-imp/16/found/c1:pre=hand}{"),
                       gain, 0.03 * gain);
}

Test(discover, the_same_seed_gives_the_same_rules_whatever_is_held_out) {
    const char *search = "varelim discover c2 --rules 1 --seed 7 -p ack-imp:2";
    Ran first = shell("%s --held-out tak:1", search);
    assert_exit(first, 0);
    assert_contains(first.out, "\nrule ");
    assert_contains(first.err, "geometric mean");
    cr_assert_str_eq(first.out, shell("%s --held-out fib-imp:3", search).out);
}

// To read the file that stands for `json` would be an error.
Test(discover, a_suite_is_trained_on_without_its_held_out_programs_and_a_large_one_is_estimated) {
    Text large = {0};
    for (int i = 0; i < 300; i++)
        text_format(&large, "f%d := \\k. if k < 2 then k else !f%d (k - 1) + !f%d (k - 2);\n", i, i,
                    i);
    scratch_file("large.lam", string_format("begin %s !f7 end", text_string(&large)));
    scratch_file("json.lam", "(");
    scratch_file("real.json", "{\"variants\": [\"c2\"], \"programs\": [\n"
                              "{\"program\": \"large.lam\", \"sizes\": [15]},\n"
                              "{\"program\": \"json.lam\", \"sizes\": [15]}]}");
    Ran ran = shell("varelim discover c2 --suite ./real.json --rules 1 --budget 20 -o found.rules "
                    "--curve curve.csv");
    assert_exit(ran, 0);
    assert_contains(ran.out, "the model's estimate");
    assert_contains(ran.out, "No program was held out");
    assert_contains(shell("cat curve.csv").out, "trained on (estimated)");
    const char *file = shell("cat found.rules").out;
    assert_contains(file, " on large:15.\n");
    assert_contains(file, "estimated");
    cr_assert_gt(number_after(file, "-- 1. Gain "), 1.1);
    cr_assert_str_eq(shell("varelim run -v found.rules large.lam 15").out, "610\n");
}

Test(discover, an_interruption_leaves_the_set_so_far) {
    Ran ran = shell(
        AWAIT
        "env --default-signal=INT varelim discover c1 -p ack-imp:2,fib-imp:8 --held-out tak:1 -o "
        "found.rules & await test -e found.rules; kill -INT $!; wait $!");
    assert_exit(ran, 130);
    assert_contains(ran.err, "so far are in found.rules");
    assert_contains(shell("cat found.rules").out, "-- 1. Gain ");
    cr_assert_str_eq(shell("varelim run -v found.rules ack-imp 2").out, "29\n");
}

Test(discover, the_sets_of_the_reference_run_are_proved_and_have_a_curve_each) {
    static const char *const sets[][2] = {{"c2", "20\n"}, {"c1", "27\n"}, {"c3", "10\n"}};
    for (size_t i = 0; i < LENGTH(sets); i++) {
        const char *stem =
            string_format("\"$SOURCE\"/results/reference/discovered/%s-found", sets[i][0]);
        assert_exit(shell("varelim prove %s.rules", stem), 0);
        cr_assert_str_eq(shell("grep -c ^combinator %s.rules", stem).out, sets[i][1]);
        cr_assert_str_eq(shell("tail -n 1 %s.csv | cut -d , -f 1", stem).out, sets[i][1]);
    }
}

Test(discover, the_sets_for_the_two_suites_are_proved_and_name_no_held_out_program) {
    static const char *const suites[] = {"real", "scheme"};
    for (size_t i = 0; i < LENGTH(suites); i++) {
        const char *file =
            string_format("\"$SOURCE\"/results/reference/discovered/c2-%s.rules", suites[i]);
        assert_exit(shell("varelim prove %s", file), 0);
        Ran unseen = shell("sed -n 's/^%s //p' \"$SOURCE\"/programs/held-out.txt", suites[i]);
        Strings names = strings_split(unseen.out, ' ');
        const char *text = shell("cat %s", file).out;
        cr_assert_geq(names.count, 4);
        for (size_t j = 0; j < names.count; j++)
            assert_lacks(
                text, string_format(" %.*s:", (int)strcspn(names.items[j], "\n"), names.items[j]));
    }
}

Test(discover, bad_input_is_refused_before_the_search) {
    static const struct {
        const char *arguments;
        int exit_code;
        const char *reason;
    } cases[] = {
        {"fused", 2, "is not a set of rules"},
        {"c2:host=java", 2, "in C only"},
        {"need.rules", 2, "does not run by value"},
        {"\"$SOURCE\"/variants/rules/unsound/eta.rules", 1, "is refuted"},
        {"mine.rules -o ./mine.rules", 2, "is part of the starting set"},
        {"mine.rules -o lower.rules", 2, "is part of the starting set"},
        {"c2 -o one.lam", 2, "ends in .rules"},
        {"c2 -o nowhere/found.rules", 2, "cannot write nowhere/found.rules"},
        {"c2 -p tak --held-out copy.lam", 2, "both trained on and held out"},
        {"c2 -p one.lam", 2, "must be a function of a size"},
        {"c2 -p tak --suite real", 2, "either --suite or -p"},
        {"c2 --suite reall", 2, "`real`"},
        {"c2 -p takk", 2, "`tak`"},
    };
    scratch_file("mine.rules", "include \"lower.rules\"\n");
    scratch_file("lower.rules", "combinator SECOND x y = y\ninclude c2\n");
    scratch_file("need.rules", "strategy need\ninclude favb\n");
    scratch_file("one.lam", "1");
    shell("tail -n +2 \"$SOURCE\"/programs/tak.lam >copy.lam");
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = shell("varelim discover %s", cases[i].arguments);
        assert_exit(ran, cases[i].exit_code);
        assert_contains(ran.err, cases[i].reason);
    }
    cr_assert_str_eq(shell("cat mine.rules one.lam").out, "include \"lower.rules\"\n1");
}
