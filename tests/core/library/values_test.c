#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/library/floats.h"
#include "core/support/random.h"
#include "tests/support/support.h"

static const char *printed(double number) {
    return value_string(make_float(number));
}

// 2^-44 is the usual case in which the nearest decimal of 16 digits does not read back, and the
// next one does.
Test(floats, the_hard_ones_have_their_known_digits) {
    static const struct {
        double number;
        const char *text;
    } cases[] = {
        {0.1, "0.1"},
        {1.0 / 3, "0.3333333333333333"},
        {100, "100.0"},
        {-0.0, "-0.0"},
        {1e-4, "0.0001"},
        {1.5e-5, "1.5e-5"},
        {0x1p53, "9007199254740992.0"},
        {1e23, "1e23"},
        {0x1p-44, "5.684341886080802e-14"},
        {DBL_MAX, "1.7976931348623157e308"},
        {DBL_MIN, "2.2250738585072014e-308"},
        {DBL_TRUE_MIN, "5e-324"},
        {-INFINITY, "-inf"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        cr_expect_str_eq(printed(cases[i].number), cases[i].text);
        cr_expect_str_eq(evaluate("classic", cases[i].text).value, cases[i].text);
    }
}

static int significant_digits(const char *text) {
    Text digits = {0};
    for (; *text && *text != 'e'; text++)
        if (*text != '.' && (*text != '0' || digits.length > 0))
            text_add_char(&digits, *text);
    while (digits.length > 0 && digits.bytes[digits.length - 1] == '0')
        digits.length--;
    return (int)digits.length;
}

Test(floats, any_reads_back_and_would_not_with_a_digit_less) {
    Random random = {754};
    for (int i = 0; i < 3000; i++) {
        int exponent = (int)random_below(&random, i % 2 ? 2090 : 60) - (i % 2 ? 1070 : 30);
        double number = ldexp(i % 3 ? 1 + random_fraction(&random) : 1, exponent);
        const char *text = printed(number);
        int digits = significant_digits(text);
        if (as_float(program_from_string(text)->constant) != number ||
            (digits > 1 && strtod(string_format("%.*e", digits - 2, number), NULL) == number))
            cr_assert_fail("%a prints as %s", number, text);
    }
}

Test(strings, every_escape_is_its_code_point) {
    const char *program =
        "let s = \"\\n\\t\\r\\0\\\\\\\"\\'\\x41\\u00e9\\u{1F600}\\uD83D\\uDE00--\" in "
        "map (string_get s) [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12]";
    cr_assert_str_eq(evaluate("classic", program).value,
                     "[10, 9, 13, 0, 92, 34, 39, 65, 233, 128512, 128512, 45]");
}

// Each level prints as `Node (` and `) 0`, and the innermost `Leaf` has no parentheses.
Test(values, one_a_million_deep_is_compared_and_printed) {
    Evaluation evaluation = evaluate(
        "fused", "data Tree = Leaf | Node left key in "
                 "let rec deep n t = if n == 0 then t else deep (n - 1) (Node t 0) in "
                 "let a = deep 1000000 Leaf in (a == deep 1000000 Leaf, string_length (show a))");
    cr_assert_str_eq(evaluation.value, "(true, 9000002)", "%s", evaluation.message);
}

Test(values, a_variant_for_pure_programs_refuses_a_write) {
    Evaluation evaluation = evaluate("graph-miranda", "vector_set (vector 1 0) 0 1");
    cr_assert_eq(evaluation.status, STATUS_INPUT);
    assert_contains(evaluation.message, "`vector_set`");
}
