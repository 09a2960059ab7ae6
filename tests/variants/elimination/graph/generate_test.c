// Users' combinators on the graph reducer. Counts of reductions are worked out by hand.
#include "tests/support/support.h"

#define SKI                                    \
    "combinator S f g x = f x (g x)\n"         \
    "combinator K x y = x\n"                   \
    "combinator I x = x\n"                     \
    "rule i: \\x. x => I\n"                    \
    "rule k: \\x. e => K e where x not in e\n" \
    "rule s: \\x. e1 e2 => S (\\x. e1) (\\x. e2)\n"

// A program reaches the combinator F as `(\u. 100) 0`, and the next ones by the next numbers.
static const char *const bodies =
    "strategy need\n"
    "combinator EVEN n = if n == 0 then true else ODD (n - 1)\n"
    "combinator ODD n = if n == 0 then false else EVEN (n - 1)\n"
    "combinator SHARE n = if n == 0 then 1 else let m = SHARE (n - 1) in m + m\n"
    "combinator INNER f x = f (if f x 0 then 1 / 0 else begin x; 5 end) (let y = x in y y)\n"
    "combinator HOSTS f l = fold (+) 0 (map f l)\n"
    "combinator FIRST l d = begin d; if null l then d else head l end\n"
    "combinator LONG f x = f x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x\n"
    "combinator GROW x = GROW (x 0) x x\n"
    "rule even: \\u. 100 => K EVEN\n"
    "rule share: \\u. 101 => K SHARE\n"
    "rule inner: \\u. 102 => K INNER\n"
    "rule hosts: \\u. 103 => K HOSTS\n"
    "rule first: \\u. 104 => K FIRST\n"
    "rule long: \\u. 105 => K LONG\n"
    "rule grow: \\u. 106 => K GROW\n" SKI;

Test(graph_rules, a_body_may_name_combinators_test_bind_and_call_the_host, .timeout = 120) {
    static const char *const cases[][2] = {
        {"(\\u. 100) 0 1001", "false"},
        {"(\\u. 101) 0 60", "1152921504606846976"},
        {"(\\u. 102) 0 (\\a b. a) false", "5"},
        {"(\\u. 103) 0 (\\x. x * x) [1, 2, 3]", "14"},
        {"(\\u. 104) 0 [] (\\a b. a) 1 (1 / 0)", "1"},
        {"(\\u. 104) 0 [not] 0 true", "false"},
        {"(\\u. 105) 0 (\\x. x) (\\x. x) 9", "9"},
    };
    const char *path = scratch_file("bodies.rules", bodies);
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Evaluation result = evaluate(path, cases[i][0]);
        cr_expect_str_eq(result.value, cases[i][1], "%s: %s", cases[i][0], result.message);
    }
    Ran growing = shell("varelim run -v bodies.rules --stack 1M -e '(\\u. 106) 0 1'");
    assert_exit(growing, 3);
    assert_contains(growing.err, "recursion too deep");
}

Test(graph_rules, reductions_are_counted_and_let_rec_is_unfolded_once) {
    scratch_file("ski.rules", "strategy need\n" SKI);
    // S (S (K (+)) I) I 2 takes S twice, K, I twice and +.
    Ran ran = shell("varelim run -v ski.rules --stats -e '(\\x. x + x) 2'");
    assert_contains(ran.err, "transitions: 6\n");
    assert_contains(ran.err, "entries S: 2\n");
    ran = shell("varelim run -v ski.rules --stats -e "
                "'let rec f n = if n == 0 then 0 else f (n - 1) in f 100'");
    assert_contains(ran.err, "entries Y: 1\n");
    assert_contains(ran.err, "entries IF: 101\n");
}

Test(graph_rules, what_has_no_meaning_by_need_is_refused) {
    scratch_file("ski.rules", "strategy need\n" SKI);
    static const char *const commands[][2] = {
        {"run -v ski.rules:pre=auto -e 1", "by need"},
        {"run -v ski.rules:calls=saturated -e 1", "by need"},
        {"run -v ski.rules:host=ocaml -e 1", "by value"},
        {"run -v graph-kiselyov:pre=off -e 1", "by need"},
        {"emit --host java -v ski.rules -e 1", "by value"},
        {"run -v ski.rules -e 'print 1'", "pure programs only"},
    };
    for (size_t i = 0; i < LENGTH(commands); i++) {
        Ran ran = shell("varelim %s", commands[i][0]);
        assert_exit(ran, 2);
        assert_contains(ran.err, commands[i][1]);
    }
}

Test(graph_rules, a_file_compiles_only_what_the_sets_that_it_includes_lack) {
    scratch_file("less.rules", "include graph-miranda\nwithout bstar\n");
    Ran ran = shell("CC=false varelim run -v less.rules fib-omega 10");
    cr_assert_str_eq(ran.out, "89\n", "%s", ran.err);
    // TWICE names a combinator of the included set.
    scratch_file("more.rules", "combinator TWICE f x = B f f x\n"
                               "rule twice: B e e => TWICE e\n"
                               "include graph-miranda\n");
    cr_assert_str_eq(shell("varelim compile -v more.rules --open -e '\\x. f (f x)'").out,
                     "TWICE f\n");
    cr_assert_str_eq(shell("varelim run -v more.rules -e '(\\x. tail (tail x)) [1, 2, 3]'").out,
                     "[3]\n");
    // The shipped code of a set by value is of no use by need.
    scratch_file("lazy.rules", "strategy need\ninclude favb\n");
    cr_assert_str_eq(shell("varelim run -v lazy.rules -e '(\\x y. y) (1 / 0) 2'").out, "2\n");
}

Test(graph_rules, without_removes_a_simplification) {
    cr_assert_str_eq(compiled("graph-miranda", "\\x. not x"), "not");
    cr_assert_str_eq(compiled("graph-miranda:without=eta", "\\x. not x"), "B not I");
    cr_assert_str_eq(evaluate("graph-miranda:without=eta", "(\\x. not x) true").value, "false");
}
