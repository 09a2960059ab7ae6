#include "tests/support/support.h"

static void write_functions(const char *factor) {
    scratch_file("my dir/factor.h", string_format("#define FACTOR %s\n", factor));
    scratch_file(
        "my dir/mine.c",
        "#include <varelim.h>\n#include \"factor.h\"\n"
        "int fail(int x) { return x % 1000; }\n" // a name that the executable has too
        "static VarelimValue scale(Varelim *s, const VarelimValue *a, void *data) {\n"
        "    int64_t x = fail((int)varelim_to_integer(s, a[0]));\n"
        "    return varelim_integer(s, x * FACTOR + fail((int)varelim_to_integer(s, a[1])));\n}\n"
        "static VarelimValue on_one(Varelim *s, const VarelimValue *a, void *data) {\n"
        "    VarelimValue one = varelim_integer(s, 1), result;\n"
        "    if (varelim_call(s, a[0], 1, &one, &result))\n"
        "        return varelim_raise(s, \"it has failed\");\n    return result;\n}\n"
        "void varelim_extend(Varelim *s) {\n"
        "    varelim_define(s, \"scale\", 2, VARELIM_PURE, scale, 0);\n"
        "    varelim_define(s, \"on_one\", 1, 0, on_one, 0);\n}\n");
}

#define LOAD " --load 'my dir/mine.c' "

Test(load, the_functions_run_and_a_changed_header_is_seen) {
    write_functions("10");
    Ran ran = shell("for v in classic cps c3 fused super; do varelim run -v $v" LOAD
                    "-e '[on_one (scale 4), 1 + escape k in 9 * on_one k]'; done | uniq &&"
                    "varelim run --stats -v graph-ski" LOAD "-e 'scale 4 2' &&"
                    "echo '(display (scale 4 3))' >a.scm && varelim run" LOAD "a.scm");
    cr_assert_str_eq(ran.out, "[41, 2]\n42\n43", "%s%s", ran.out, ran.err);
    write_functions("100");
    ran = shell("varelim run" LOAD "-e 'scale 4 (scale 0 2)'; varelim run" LOAD
                "-e '1 + scale 1 []'");
    cr_assert_str_eq(ran.out, "402\n");
    assert_contains(ran.err, "`scale` needs an integer, not []\n<expression>:1:5: it failed here");
}

Test(load, the_functions_stand_in_rules) {
    write_functions("10");
    const char *rule = "rule s: \\x. scale c x => SC c\ninclude c1\n";
    scratch_file("right.rules", string_format("combinator SC c x = scale c x\n%s", rule));
    scratch_file("wrong.rules", string_format("combinator SC c x = scale x c\n%s", rule));
    scratch_file("sum.lam", "let rec f n = if n == 0 then 0 else scale 1 n + f (n - 1) in f");
    Ran ran =
        shell("varelim compile -v right.rules" LOAD "-e '\\x. scale 2 x' && { "
              "varelim prove right.rules" LOAD "&& varelim check right.rules --terms 1000" LOAD
              "&& varelim profile -v right.rules" LOAD "sum.lam 50; } >&2");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "SC 2\n");
    ran = shell("varelim prove wrong.rules" LOAD);
    assert_exit(ran, 1);
    assert_contains(ran.out, "refuted");
}

Test(load, a_suite_names_a_file_and_results_record_it) {
    write_functions("10");
    scratch_file("my dir/sum.lam",
                 "let rec f n = if n == 0 then 0 else scale 1 n + f (n - 1) in f");
    scratch_file("my dir/suite.json",
                 "{\"load\": \"mine.c\", \"variants\": [\"classic\", \"fused\"], \"rounds\": 1,"
                 " \"programs\": [{\"program\": \"sum.lam\", \"sizes\": [4], \"answers\": {\"4\": "
                 "\"50\"}}]}");
    Ran ran = shell("varelim bench 'my dir/suite.json' --rounds 1 -o r.json >&2 && cat r.json");
    assert_exit(ran, 0);
    assert_contains(ran.out, "\"mine.c ");
}

Test(load, a_faulty_file_is_refused_with_the_cause) {
    scratch_file("broken.c", "#include <varelim.h>\nvoid varelim_extend(Varelim *s) { oops }\n");
    scratch_file("empty.c", "int x;\n");
    scratch_file(
        "taken.c",
        "#include <varelim.h>\n"
        "static VarelimValue f(Varelim *s, const VarelimValue *a, void *d) { return *a; }\n"
        "void varelim_extend(Varelim *s) { varelim_define(s, \"head\", 1, 0, f, 0); }\n");
    static const char *const cases[][2] = {{"broken.c", "broken.c:2:35: error: "},
                                           {"empty.c", "does not define `varelim_extend`"},
                                           {"taken.c", "taken.c: `head` is built in"},
                                           {"none.c", "cannot load none.c: No such file"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = shell("varelim run --load %s -e 1", cases[i][0]);
        assert_exit(ran, 2);
        assert_contains(ran.err, cases[i][1]);
    }
}
