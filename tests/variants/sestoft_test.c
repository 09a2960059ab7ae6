// What the corpus cannot show of evaluation by need: its steps and its space.
#include "tests/support/support.h"

#define STREAMS                                                                     \
    "let pair a b = \\take. take a b in let rec from k = pair k (from (k + 1)) in " \
    "let rec nth k s = s (\\x rest. if x == k then x else nth k rest) in "          \
    "let rec only p s = s (\\x rest. if p x then pair x (only p rest) else "        \
    "(\\same. same) (only p rest)) in "

// A million cells of a stream take more than 60 MB.
Test(sestoft, a_loop_over_a_stream_keeps_nothing_that_it_has_passed) {
    static const char *const loops[] = {
        "nth 1000000 (from 0)",
        "let s = from 0 in nth 1000000 s + 0",
        "let s = from 0 in if nth 1000000 s > 0 then 1000000 else 0",
        "let s = from 0 in if nth 1 s > 0 then 0 + nth 1000000 s else nth 2 s",
        "let s = from 0; last = nth 1000000 s in begin last; last end",
        "let s = from 0; later = (\\unused u. u) s in begin later; later (nth 1000000 s) end",
        "let a = 1; b = 2; c = 3; d = 4; e = 5; f = 6; s = from 0 in nth 1000000 s",
        "head (map (\\k. let s = from 0 in nth k s) [1000000])",
        "only (\\x. x == 1000000) (from 0) (\\x rest. x)",
    };
    for (size_t i = 0; i < LENGTH(loops); i++) {
        scratch_file("loop.lam", string_format(STREAMS "%s", loops[i]));
        Ran ran = shell("varelim run -v sestoft --stack 1M --heap 16M loop.lam");
        cr_expect_str_eq(ran.out, "1000000\n", "%s: %s", loops[i], ran.err);
    }
}

Test(sestoft, a_stream_that_is_used_again_is_kept) {
    scratch_file("loop.lam", STREAMS "let s = from 0 in nth 1000000 s + nth 1 s");
    Ran ran = shell("varelim run -v sestoft --heap 16M loop.lam");
    assert_exit(ran, 3);
    assert_contains(ran.err, "out of memory");
}

Test(sestoft, a_long_chain_of_suspensions_is_forced_or_reaches_a_limit) {
    scratch_file(
        "chain.lam",
        "let rec add n sum = if n == 0 then sum else add (n - 1) (sum + 1) in \\n. add n 0");
    cr_assert_str_eq(shell("varelim run -v sestoft chain.lam 1000000").out, "1000000\n");
    Ran ran = shell("varelim run -v sestoft --stack 4M chain.lam 1000000");
    assert_exit(ran, 3);
    assert_contains(ran.err, "recursion too deep");
}

Test(sestoft, an_endless_spine_reaches_a_limit) {
    Ran ran = shell("varelim run -v sestoft --stack 4M -e '(\\x. x x x) (\\x. x x x)'");
    assert_exit(ran, 3);
    assert_contains(ran.err, "recursion too deep");
}

// A set of slots has a word for each 64 of them.
Test(sestoft, captures_hundreds_of_variables) {
    enum { COUNT = 200 };
    Text program = {0};
    for (int i = 1; i <= COUNT; i++)
        text_format(&program, "let v%d = 0 + %d in ", i, i);
    text_add(&program, "(\\f. f 0 + f 0) (\\u. u");
    long sum = 0;
    for (int i = 1; i <= COUNT; i++)
        if (i < 60 || i > 140) {
            text_format(&program, " + %d * v%d", i, i);
            sum += i * i;
        }
    text_add(&program, ")");
    cr_assert_str_eq(evaluate("sestoft", text_string(&program)).value,
                     string_format("%ld", 2 * sum));
}
