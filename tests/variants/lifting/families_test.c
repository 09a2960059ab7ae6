// The generator of fused's families, on small tables.
#include "tests/support/support.h"

#define SIDES                        \
    "choices side | key | value\n"   \
    "    left     | 3   | x@\n"      \
    "    right    | 7   | 10 * x@\n" \
    "part p\n"

static Ran expand(const char *table, const char *part) {
    scratch_file("t.table", table);
    return shell("expand-families t.table %s", part);
}

Test(families, a_member_echoes_its_choices_and_points_into_the_table) {
    Ran ran = expand(SIDES "family SUM a0:side a1:side\n    return $a0.value + $a1.value;\n", "p");
    assert_contains(ran.out, "// SUM a0=left a1=right\n"
                             "#line 5 \"t.table\"\n"
                             "static Value SUM_left_right(const Node *node, VARIABLES) {\n"
                             "    return x0 + 10 * x1;\n"
                             "}\n");
}

Test(families, keys_choose_the_member_or_none) {
    scratch_file("main.c", "#include \"p.c\"\n"
                           "#include \"t.h\"\n"
                           "static int with(NodeCode member) {\n"
                           "    return member ? (int)member(NULL, 1, 2, 0, 0, 0) : -1;\n"
                           "}\n"
                           "int main(void) {\n"
                           "    unsigned keys[][2] = {{3, 3}, {3, 7}, {7, 3}, {7, 7}, {3, 4}};\n"
                           "    for (int i = 0; i < 5; i++)\n"
                           "        printf(\"%d \", with(SUM_member(keys[i][0], keys[i][1])));\n"
                           "}\n");
    expand(SIDES "family SUM a0:side a1:side except a0=right a1=right\n"
                 "    return $a0.value + $a1.value;\n",
           "p >p.c");
    Ran ran =
        shell("expand-families t.table >t.h && cc -D_GNU_SOURCE -I\"$SOURCE\" main.c && ./a.out");
    cr_assert_str_eq(ran.out, "3 21 12 -1 -1 ", "%s%s", ran.out, ran.err);
}

Test(families, a_fault_in_the_table_is_located) {
    static const char *const cases[][2] = {
        {"family F a0:sides\n    ;\n", "t.table:5:13: no set `sides`"},
        {"family F a0:side\n    $a1.value;\n", "t.table:6:6: F has no parameter `a1`"},
        {"family F a0:side\n    $a0.valve;\n", "t.table:6:9: the choice `left` has no column"},
        {"family F a:side\n    $a.value;\n", "`a` must end in a digit"},
        {"family F a0:side except a0=up\n    ;\n", "t.table:5:28: `side` has no choice `up`"},
        {"family F a0:side\n", "expected the indented C of F"},
        {"choices both = side + side\n", "`both` has the choice `left` twice"},
        {"choices c | key | v\n    short | 1\n", "t.table:6:14: expected `|`"},
        {"choices c | key\n    long | 1 | 2\n", "t.table:6:14: expected the end of the line"},
        {"", "no family in a part `p`"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = expand(string_format(SIDES "%s", cases[i][0]), "p");
        cr_assert_eq(ran.exit_code, status_exit_code(STATUS_INPUT), "%s", cases[i][0]);
        cr_assert_str_eq(ran.out, "");
        assert_contains(ran.err, cases[i][1]);
    }
}
