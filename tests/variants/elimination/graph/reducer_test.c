// What only the graph reducer has: sharing, cycles, its stack, and the memory that it keeps. The
// corpus runs on every set by need too.
#include "tests/support/support.h"

static const char *const best_bulk = "graph-kiselyov:weakening=lazy:eta=yes";

static Strings graph_sets(void) {
    Strings names = {0};
    Evaluators all = registry_evaluators();
    for (size_t i = 0; i < all.count; i++)
        if (string_starts_with(all.items[i]->name, "graph-"))
            vector_push(&names, all.items[i]->name);
    vector_push(&names, best_bulk);
    return names;
}

static void assert_all_give(const char *program, const char *value) {
    Strings sets = graph_sets();
    for (size_t i = 0; i < sets.count; i++) {
        Evaluation result = evaluate(sets.items[i], program);
        cr_expect_str_eq(result.value, value, "%s on %s: %s%s", sets.items[i], program,
                         result.value, result.message);
    }
}

static void assert_all_fail(const char *program, Status status, const char *message) {
    Strings sets = graph_sets();
    for (size_t i = 0; i < sets.count; i++) {
        Evaluation result = evaluate(sets.items[i], program);
        cr_expect_eq(result.status, status, "%s on %s: %s", sets.items[i], program, result.message);
        assert_contains(result.message, message);
    }
}

// Without sharing each of these takes 2^60 additions.
Test(graph, an_argument_is_reduced_once_however_it_is_reached, .timeout = 120) {
    static const char *const doublings[] = {
        "x + x",
        "(\\y. y) x + x",
        "(if true then x else 0) + (if false then 0 else x)",
        "begin 0; x end + (\\a b. a) x 0",
        "fold (\\a b. a + x) 0 [1, 2]",
    };
    for (size_t i = 0; i < LENGTH(doublings); i++)
        assert_all_give(string_format("let rec f n = if n == 0 then 1 else (\\x. %s) (f (n - 1)) "
                                      "in f 60",
                                      doublings[i]),
                        "1152921504606846976");
}

Test(graph, so_is_one_whose_value_is_a_function, .timeout = 120) {
    assert_all_give("let rec f n = if n == 0 then (\\x. x) else "
                    "(\\g. if (\\h. h) g 1 == g 1 then g else 0) (f (n - 1)) in f 60 7",
                    "7");
}

Test(graph, a_host_function_forces_the_operands_that_it_has) {
    assert_all_fail("begin (+) (1 / 0); 1 end", STATUS_ERROR, "division by zero");
    assert_all_fail("begin map (1 / 0); 1 end", STATUS_ERROR, "division by zero");
    assert_all_give("let up = (+) (0 + 1) in up (up (up 0))", "3");
}

Test(graph, functions_pass_through_the_host_and_stay_lazy) {
    assert_all_give("head (map (\\x y z. x + z) [1]) (1 / 0) 2", "3");
    assert_all_give("filter (\\x. null (filter (\\y. y > x) [1, 2])) [1, 2, 3]", "[2, 3]");
    assert_all_give("map (\\f. f [4]) [head, null, map ((*) 2), \\l. l]", "[4, false, [8], [4]]");
}

Test(graph, a_black_hole_is_reported) {
    static const char *const loops[] = {"x",
                                        "1 + x",
                                        "x + x",
                                        "x 1",
                                        "(\\y. y) x 1 2",
                                        "if x then 1 else 2",
                                        "(\\a b. b) 0 (not (not x))"};
    const char *rules = scratch_file("knot.rules", "strategy need\n"
                                                   "combinator S f g x = f x (g x)\n"
                                                   "combinator K x y = x\n"
                                                   "combinator I x = x\n"
                                                   "combinator KNOT f = f (KNOT f)\n"
                                                   "rule knot: \\x. 99 => K KNOT\n"
                                                   "rule i: \\x. x => I\n"
                                                   "rule k: \\x. e => K e where x not in e\n"
                                                   "rule s: \\x. e1 e2 => S (\\x. e1) (\\x. e2)\n");
    for (size_t i = 0; i < LENGTH(loops); i++) {
        Evaluation result = evaluate(rules, string_format("(\\u. 99) 0 (\\x. %s)", loops[i]));
        cr_expect_eq(result.status, STATUS_DEPTH, "%s: %s", loops[i], result.message);
        assert_contains(result.message, "black hole");
    }
    Ran ran = shell("varelim run -v %s -e 'let rec f x = f x in f 1'", best_bulk);
    assert_exit(ran, 3);
    assert_contains(ran.err, "black hole");
}

static const char *const deep_programs[] = {
    // A chain of suspensions, a spine, and recursion through the host.
    "let rec f n a = if n == 0 then a else f (n - 1) (a + 1) in \\n. f n 0",
    "let rec f n g = if n == 0 then g else f (n - 1) (g (\\x. x)) in \\n. f n (\\x. x) n",
    "let rec f n = if n == 0 then 0 else 1 + head (map f [n - 1]) in f",
};

Test(graph, deep_graphs_are_reduced) {
    for (size_t i = 0; i < LENGTH(deep_programs); i++)
        assert_all_give(string_format("(%s) 20000", deep_programs[i]), "20000");
}

Test(graph, deeper_ones_reach_the_limit_of_the_stack) {
    for (size_t i = 0; i < LENGTH(deep_programs); i++) {
        Ran ran = shell("varelim run -v %s --stack 1M -e '%s' 200000", best_bulk, deep_programs[i]);
        assert_exit(ran, 3);
        assert_contains(ran.err, "recursion too deep");
    }
}

// The heap that the first term has filled must be free for the second.
Test(graph, a_failure_leaves_nothing_behind) {
    scratch_file("terms.lam", "(\\x.x x x) (\\x.x x x)\n(\\x.x) true\n");
    Ran ran = shell("varelim run -v graph-kiselyov --heap 32M --dialect lambda-n-ways terms.lam");
    assert_exit(ran, 3);
    cr_assert_str_eq(ran.out, "<memory>\ntrue\n");
}

#define STREAMS                                                                     \
    "let rec from n = begin n; \\k. k n (from (n + 1)) end "                        \
    "and nth n s = s (\\h t. if n == 0 then h else nth (n - 1) t) "                 \
    "and drop n s = if n == 0 then s else s (\\h t. drop (n - 1) t) "               \
    "and over m s = s (\\h t. if h >= m then (\\k. k h (over m t)) else over m t) " \
    "in "

// A turn of a loop that kept even one node would keep 16 bytes, and outgrow the smallest heap.
Test(graph, a_loop_over_a_stream_keeps_nothing) {
    static const char *const loops[] = {
        STREAMS "let naturals = from 0 in \\n. nth n naturals",
        STREAMS "\\n. let rest = drop n (from 0) in (nth 0 rest + nth 0 rest) / 2",
        STREAMS "\\n. head (map (\\m. nth 0 (over m (from (m * 0)))) [n])",
    };
    for (size_t i = 0; i < LENGTH(loops); i++) {
        scratch_file("loop.lam", loops[i]);
        Ran ran = shell("varelim run -v %s --heap 16M loop.lam 1000000", best_bulk);
        cr_expect_str_eq(ran.out, "1000000\n", "%s: %s", loops[i], ran.err);
    }
}

static void run_twice(void *data) {
    (void)data;
    const Variant *variant = variant_open(best_bulk);
    void *code = variant_load(variant, program_from_string("[1 + 1]"));
    Value first = variant_run(variant, code);
    Value second = variant_run(variant, code);
    cr_assert_str_eq(value_string(second), "[2]");
    cr_assert_neq(first, second, "the second run found the list of the first");
}

Test(graph, a_second_run_does_all_the_work_again) {
    succeed(run_twice, NULL);
}
