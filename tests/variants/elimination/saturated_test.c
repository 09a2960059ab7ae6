// The saturated back end and c3. The corpus runs on them too; these are the cases that only they
// have: arities that do not meet, arguments beyond the registers, and scopes beyond the bound.
#include "tests/support/support.h"

static const char *numbered(const char *pattern, int count) {
    Text text = {0};
    Strings around = strings_split(pattern, '#');
    for (int i = 1; i <= count; i++)
        text_add(&text, strings_join(&around, string_format("%d", i)));
    return text_string(&text);
}

static void assert_agrees(const char *variant, const char *program) {
    Evaluation expected = evaluate("classic", program);
    Evaluation actual = evaluate(variant, program);
    cr_assert_eq(actual.status, expected.status, "%s on %s: %s", variant, program, actual.message);
    cr_assert_str_eq(actual.value, expected.value, "%s on %s", variant, program);
    cr_assert_str_eq(actual.output, expected.output, "%s on %s", variant, program);
    cr_assert_str_eq(actual.message, expected.message, "%s on %s", variant, program);
}

static long long count_of(const char *name, const char *variant, const char *program) {
    Ran ran = shell("varelim run --stats -v %s %s", variant, program);
    const char *label = string_format("%s: ", name);
    assert_contains(ran.err, label);
    return strtoll(strstr(ran.err, label) + strlen(label), NULL, 10);
}

Test(saturated, the_back_end_changes_no_code) {
    const char *program = "\\x y. if x then y 1 else \\z. x";
    cr_assert_str_eq(compiled("c2:calls=saturated", program), compiled("c2", program));
}

// Fibonacci and Ackermann make no function and no list, so neither should a call.
Test(saturated, a_call_with_all_its_arguments_makes_no_closure) {
    cr_assert_eq(count_of("bytes_allocated", "c3", "fib-imp 15"),
                 count_of("bytes_allocated", "c3", "fib-imp 5"));
    cr_assert_eq(count_of("bytes_allocated", "c3", "tak 4"),
                 count_of("bytes_allocated", "c3", "tak 1"));
    cr_assert_gt(count_of("bytes_allocated", "c2", "tak 4"),
                 count_of("bytes_allocated", "c2", "tak 1"));
}

Test(saturated, nor_does_a_let) {
    const char *loop =
        "-e 'let rec f n = let a = n - 1; b = a * 2 in if b < 0 then b else f a in f'";
    cr_assert_eq(count_of("bytes_allocated", "c3", string_format("%s 100", loop)),
                 count_of("bytes_allocated", "c3", string_format("%s 1", loop)));
    const char *path = scratch_file(
        "let.rules",
        "combinator L f g x y z = let v = f x y z in 0 + g x y z v\n"
        "rule l: \\x y z. (let v = e1 in e2) + 0 => L (\\x y z. e1) (\\x y z v. e2)\ninclude c3");
    assert_agrees(path, "(\\a b c. (let d = b in d) + 0) 1 2 3");
    assert_agrees(path, "(\\a b c. (let d = a + c in d * b) + 0) 1 2 3");
}

Test(saturated, a_call_of_eight_arguments_makes_one_frame) {
    const char *loop = "-e 'let rec f n a b c d e g h = if n == 0 then a else "
                       "f (n - 1) b c d e g h (a + 1) in \\n. f n 1 2 3 4 5 6 7'";
    enum { FRAME_BYTES = 64 }; // a kind, a length and five variables, rounded up
    cr_assert_eq(count_of("bytes_allocated", "c3", string_format("%s 101", loop)),
                 count_of("bytes_allocated", "c3", string_format("%s 1", loop)) +
                     100 * FRAME_BYTES);
}

// A call remembers the function of a `let rec` name. Each `let rec` has its own, at each entry.
Test(saturated, a_let_rec_that_is_entered_twice_makes_two_functions) {
    assert_agrees("c3", "let make k = let rec f n = if n == 0 then k else f (n - 1) in f "
                        "in let a = make 1; b = make 2 in [a 3, b 3, a 3, b 3]");
    assert_agrees("c3", "let make k = let rec f n = if n == 0 then k else f (n - 1) "
                        "in \\l. map (\\x. f x) l "
                        "in let a = make 1; b = make 2 in [a [1, 2], b [1, 2], a [3]]");
    assert_agrees("c3", "let rec even n = n == 0 || odd (n - 1) "
                        "and odd n = n != 0 && even (n - 1) in map even [0, 1, 6, 7]");
}

// Every choice of dropped variables, and each operand of a call after one that has used the places
// where the later variables arrive.
Test(saturated, variables_beyond_the_registers_outlast_a_call) {
    enum { VARIABLES = 8 };
    Text cases = {0};
    for (int chosen = 1; chosen < 1 << VARIABLES; chosen++) {
        text_add(&cases, "[!wide 9 9 9 9 9 9 9 9, ");
        for (int i = 0; i < VARIABLES; i++)
            if (chosen >> i & 1)
                text_format(&cases, "v%d + 0, ", i + 1);
        text_add(&cases, "0], ");
    }
    assert_agrees("c3", string_format("begin wide := \\%s. %s 0; (\\%s. [%s []]) %s end",
                                      numbered("w# ", VARIABLES), numbered("w# + ", VARIABLES),
                                      numbered("v# ", VARIABLES), text_string(&cases),
                                      numbered("# ", VARIABLES)));
}

// A function that prints after its first `early` parameters and after its last, on `given`
// arguments that print, under `outer` variables that it uses.
Test(saturated, effects_keep_their_order_wherever_a_function_starts_work) {
    Text cases = {0};
    for (int outer = 0; outer <= 6; outer += 3)
        for (int early = 1; early <= 5; early++)
            for (int given = 1; given <= early + 2; given++)
                text_format(&cases,
                            "(\\g %s. g %s) (\\%s. begin print [%s0]; \\p q. print p end) %s,\n",
                            numbered("v# ", outer), numbered("(print #) ", given),
                            numbered("a# ", early), numbered("a#, ", early), numbered("# ", outer));
    const char *program = string_format("[%s 0]", text_string(&cases));
    assert_agrees("c3", program);
    assert_agrees("c3:pre=off", program);
    assert_agrees("c2:calls=saturated", program);
    assert_agrees("c3", "(\\f. f (print 1) (print 2) (print 3)) (\\a. print 4)");
}

Test(saturated, a_closure_keeps_any_choice_of_the_variables_around_it) {
    enum { VARIABLES = 8 };
    Text cases = {0};
    for (int chosen = 0; chosen < 1 << VARIABLES; chosen++) {
        text_add(&cases, "map (\\last. [");
        for (int i = 0; i < VARIABLES; i++)
            if (chosen >> i & 1)
                text_format(&cases, "v%d, ", i + 1);
        text_add(&cases, "last]) [0], ");
    }
    assert_agrees("c3", string_format("(\\%s. [%s []]) %s", numbered("v# ", VARIABLES),
                                      text_string(&cases), numbered("# ", VARIABLES)));
}

Test(saturated, c3_translates_any_number_of_variables) {
    static const int sizes[] = {7, 8, 9, 16, 17, 40, 200};
    for (size_t i = 0; i < LENGTH(sizes); i++) {
        int n = sizes[i];
        const char *used = numbered("if v# < 3 then 1 else v# * 2, ", n);
        assert_agrees(
            "c3", string_format("(\\%s. [%s 0]) %s", numbered("v# ", n), used, numbered("# ", n)));
        assert_agrees("c3", string_format("%s [%s 0]", numbered("let v# = # in ", n), used));
        assert_agrees("c3", string_format("%s [%s 0]", numbered("let rec f# x = x + # in ", n),
                                          numbered("f# 1, ", n)));
    }
    assert_agrees("c3", string_format("%s v1 + v5000", numbered("let v# = # in ", 5000)));
}

Test(saturated, a_loop_takes_no_space_with_any_number_of_arguments) {
    for (int count = 1; count <= 19; count += 3) {
        const char *rest = numbered("v# ", count);
        Ran ran = shell("varelim run -v c3 --stack 2M -e 'let rec f n %s = if n == 0 then %s 0 "
                        "else f (n - 1) %s in f 100000 %s'",
                        rest, numbered("v# + ", count), rest, numbered("1 ", count));
        cr_assert_str_eq(ran.out, string_format("%d\n", count), "%d: %s", count, ran.err);
    }
}

// More parameters than a closure has, operands captured out of order, operands that are used in
// two ways, and a function where a reference's getter is expected.
Test(saturated, unusual_combinators_do_what_their_definitions_say) {
    const char *path = scratch_file(
        "odd.rules",
        string_format("calls saturated\n"
                      "combinator WIDE %s = [%s 0]\n"
                      "combinator MANY %s x = x %s\n"
                      "combinator BOTH f x y = cons (f x y) (cons (f y x) (map (f x) [y]))\n"
                      "combinator NIL f x y z = [f [], f [] + z]\n"
                      "rule wide: \\x. 1 => WIDE\n"
                      "rule many: \\x. k x => MANY %s k\n"
                      "rule both: \\x. 2 => BOTH (-)\n"
                      "rule nil:  \\x. 3 => NIL (fold (+) 4)\n"
                      "include favb\n",
                      numbered("p# ", 24), numbered("p#, ", 24), numbered("p# ", 20),
                      numbered("p# ", 20), numbered("(0 + #) ", 19)));
    static const char *const modes[] = {"off", "hand", "auto"};
    for (size_t i = 0; i < LENGTH(modes); i++) {
        const char *variant = string_format("%s:pre=%s", path, modes[i]);
        cr_assert_str_eq(evaluate(variant, string_format("(\\x. 1) %s", numbered("# ", 24))).value,
                         string_format("[%s0]", numbered("#, ", 24)));
        Evaluation many = evaluate(variant, "(\\x. 20 x) print");
        cr_assert_str_eq(many.output, "1\n");
        assert_contains(many.message, "type error");
        cr_assert_str_eq(evaluate(variant, "(\\x. 2) 5 3").value, "[2, -2, 2]");
        cr_assert_str_eq(evaluate(variant, "(\\x. 3) 0 0 10").value, "[4, 14]");
    }
}

Test(saturated, a_file_that_includes_c3_compiles_only_what_it_adds) {
    scratch_file("mine.rules", "for xs… in 1 to 2\nfor x in xs…\ncombinator SQUARE xs… = x * x\n"
                               "rule square: \\xs…. x * x => SQUARE\ninclude c3\n");
    Ran ran = shell("printf '#!/bin/sh\\nfor a; do case $a in *.c) cat \"$a\" >>seen;; esac; "
                    "done\\nexec cc \"$@\"\\n' >spy;"
                    "chmod +x spy; XDG_CACHE_HOME=$PWD CC=$PWD/spy varelim run -v mine.rules -e "
                    "'\\a b. b * b' 0 7 &&"
                    "grep -c '^// combinator' seen");
    cr_assert_str_eq(ran.out, "49\n3\n", "%s", ran.err);
}
