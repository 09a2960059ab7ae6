// What the code looks like, what it allocates, and how it grows.
#include "tests/support/support.h"
#include "tests/variants/lifting/agreement.h"

static const char *const both[] = {"fused", "super"};

// A count of `varelim run --stats`, which is 0 if it is not listed.
static long counted(const char *variant, const char *program, long size, const char *name) {
    Ran ran = shell("varelim run --stats -v %s '%s' %ld", variant,
                    scratch_file("counted.lam", program), size);
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    const char *line = strstr(ran.err, string_format("%s: ", name));
    return line ? strtol(line + strlen(name) + 1, NULL, 10) : 0;
}

// By how much a count grows when the size goes from 1000 to 2000, for each unit of size.
static long per_step(const char *variant, const char *program, const char *name) {
    return (counted(variant, program, 2000, name) - counted(variant, program, 1000, name)) / 1000;
}

Test(fused, shows_a_test_and_a_call_as_one_combinator_each) {
    cr_assert_str_eq(compiled("fused", "\\f n. if n <= 1 then 1 else f f (n - 2)"),
                     "program#0 =\n"
                     "    0  COPY       return #1\n"
                     "\n"
                     "#1 x0 x1 =\n"
                     "    0  BRANCH     if x1 <= 1 go to 2\n"
                     "    1  CALL       x0 x0 (x1 - 2)\n"
                     "    2  COPY       return 1");
}

Test(fused, without_fusion_has_only_variables_as_operands) {
    const char *code = compiled("fused:fuse=off", "\\f n. if n <= 1 then 1 else f f (n - 2)");
    assert_lacks(code, "<= 1");
    assert_lacks(code, "- 2");
    assert_contains(code, "#1 x0 x1 =");
}

Test(fused, makes_no_call_for_let_or_let_rec) {
    assert_lacks(compiled("fused", "\\n. let a = n + 1 in let rec f x = a in f"), "CALL");
}

Test(fused, allocates_nothing_for_a_saturated_call) {
    static const char *const loops[] = {
        "(\\f. f f) (\\f a n. if n == 0 then a else f f (a * 1 + 1) (n - 1)) 0",
        "begin f := \\a n. if n == 0 then a else !f (a + 1) (n - 1); !f 0 end",
        "let rec f a b c d n = if n == 0 then a else f b c d a (n - 1) in f 1 2 3 4"};
    for (size_t i = 0; i < LENGTH(loops); i++) {
        cr_assert_eq(per_step("fused", loops[i], "bytes_allocated"), 0, "%s", loops[i]);
        cr_assert_gt(per_step("fused:uncurry=off", loops[i], "bytes_allocated"), 0);
    }
    cr_assert_eq(per_step("super", loops[0], "bytes_allocated"), 0);
    const char *conses = "let rec f l n = if n == 0 then 0 else f (cons n l) (n - 1) in f []";
    cr_assert_gt(per_step("super", conses, "bytes_allocated"), 0);
}

Test(fused, counts_an_application_for_each_argument) {
    const char *loop = "let rec f a n = if n == 0 then a else f (a + 1) (n - 1) in f 0";
    for (size_t i = 0; i < LENGTH(both); i++)
        cr_assert_eq(per_step(both[i], loop, "applications"), 2, "%s", both[i]);
    cr_assert_eq(per_step("fused", loop, "CALL"), 1);
    cr_assert_eq(per_step("fused", loop, "BRANCH"), 1);
}

Test(fused, enters_one_member_for_a_pair_of_tests) {
    const char *loop =
        "let rec f a n = if n == 0 then a else if a == n then n else f a (n - 1) in f 0";
    cr_assert_eq(per_step("fused", loop, "BRANCH"), 1);
}

// \x1. let u = 0 in \x2. ... x1 + ... + xn, applied to 1, ..., n.
static const char *nested_closures(int depth) {
    Text text = {0};
    text_add(&text, "(");
    for (int i = 1; i <= depth; i++)
        text_format(&text, "\\x%d. let u = 0 in ", i);
    for (int i = 1; i <= depth; i++)
        text_format(&text, "x%d + ", i);
    text_add(&text, "0)");
    for (int i = 1; i <= depth; i++)
        text_format(&text, " %d", i);
    return text_string(&text);
}

Test(fused, reaches_variables_through_deeply_nested_closures) {
    for (size_t i = 0; i < LENGTH(both); i++)
        cr_assert_str_eq(evaluate(both[i], nested_closures(50)).value, "1275", "%s", both[i]);
    cr_assert_str_eq(evaluate("fused", nested_closures(10000)).value, "50005000");
}

Test(fused, makes_code_in_proportion_to_the_depth_of_closures) {
    size_t small = strlen(compiled("fused", nested_closures(500)));
    size_t large = strlen(compiled("fused", nested_closures(2000)));
    cr_assert_lt(large, 5 * small);
}

Test(fused, keeps_thousands_of_variables_across_calls) {
    Text text = {0};
    text_add(&text, "(\\id. ");
    for (int i = 1; i <= 10000; i++)
        text_format(&text, "let x%d = id %d in ", i, i);
    for (int i = 1; i <= 10000; i++)
        text_format(&text, "id x%d + ", i);
    text_add(&text, "0) (\\x. x)");
    cr_assert_str_eq(evaluate("fused", text_string(&text)).value, "50005000");
    Evaluation refused = evaluate("super", text_string(&text));
    cr_assert_eq(refused.status, STATUS_TOO_LARGE);
    assert_contains(refused.message, "C compiler");
}

Test(super, writes_one_c_function_for_each_function) {
    const char *code =
        compiled("super", "let rec count n = if n == 0 then 0 else count (n - 1) in count");
    assert_contains(code, "// count\nstatic Value f1(");
    assert_contains(code, "return f1(");
    assert_lacks(code, "f2(");
}

static void check_doubtful_integers(void *data) {
    (void)data;
    Strings programs = strings_split(
        "\\a b c d e g. let x = (\\y. y) true in if a < 0 && x < 1 then 0 else x + a\n"
        "\\a b c d e g. let x = (\\y. y) [] in (if a < 0 then x + 1 else 2) + (x - a)\n"
        "\\a b c d e g. let x = (\\y. y) [] in if x == x then x * 2 else 0\n"
        "\\a b c d e g. let x = if a < 0 then a + 1 else a < 9 in x % 2\n"
        "\\a b c d e g. if a + 1 == [a] then 1 else 2\n"
        "\\a b c d e g. let rec f m n = if m == 0 then n else 1 + f (m - 1) (n + 1) in f 2 true\n"
        "\\a b c d e g. let rec f m = if m == 0 then [] else m * 2 + f (m - 1) in f 2",
        '\n');
    cr_assert_eq(assert_agrees_with_classic("super", &programs), 0);
}

Test(super, checks_what_is_an_integer_on_some_paths_only) {
    succeed(check_doubtful_integers, NULL);
}

Test(super, tells_apart_references_whose_names_are_not_c_names) {
    cr_assert_str_eq(evaluate("super", "begin r' := 1; r'' := 2; !r' - !r'' end").value, "-1");
}

Test(fused, reads_a_field_in_the_call_that_takes_it) {
    const char *code =
        compiled("fused", "data Tree = Leaf | Node l r in let rec size t = match t "
                          "with Leaf -> 0 | Node l r -> size l + size r end in size");
    assert_contains(code, "unless is_a @Node x0");
    assert_contains(code, "size#1 x0.0");
    assert_lacks(code, "field");
}

Test(fused, allocates_nothing_for_a_row_or_a_tuple_that_is_only_matched) {
    const char *loop = "let rec f v n = match (n, vector_get v 0) with (0, x) -> x "
                       "| (_, x) -> f v (abs (n - x)) end in f (vector 1 1)";
    cr_assert_eq(per_step("fused", loop, "bytes_allocated"), 0);
}

Test(fused, makes_no_call_or_closure_for_a_small_function) {
    const char *code = compiled("fused", "\\n. let add x = x + n in add 1 * add 2");
    assert_lacks(code, "CALL");
    assert_lacks(code, "CLOSURE");
}
