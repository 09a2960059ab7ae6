// What the corpus cannot show of the interpreters and machines: their code, steps and space.
#include "tests/support/support.h"

static const char *const evaluators[] = {
    "smallstep", "bigstep", "classic-store", "metacircular", "defun", "cps",
    "cek",       "staged",  "denotational",  "secd",         "kam",
};

// The equations for C in Balabonski's section 2, applied by hand.
Test(secd, compiles_as_its_source_defines) {
    cr_assert_str_eq(compiled("secd", "(\\x. x) 1"),
                     "CLOSURE(ACCESS(0); RETURN); CONST(1); APPLY; STOP");
    cr_assert_str_eq(compiled("secd", "let x = 1 in x + 2"),
                     "CONST(1); LET; ACCESS(0); CONST(2); ADD; ENDLET; STOP");
}

Test(secd, applies_in_tail_position_without_endlet_or_return) {
    cr_assert_str_eq(compiled("secd", "\\f. let x = f 1 in if x then f x else 0"),
                     "CLOSURE(ACCESS(0); CONST(1); APPLY; LET; ACCESS(0); "
                     "IF(ACCESS(1); ACCESS(0); TAILAPPLY); ELSE(CONST(0); RETURN)); STOP");
}

// CLOSURE, CONST, APPLY, ACCESS, RETURN, STOP.
Test(secd, counts_one_transition_for_each_instruction) {
    assert_contains(shell("varelim run -v secd --stats -e '(\\x. x) 1'").err, "transitions: 6\n");
}

Test(kam, compiles_as_its_source_defines) {
    cr_assert_str_eq(compiled("kam", "(\\x y. x) (\\z. z) 1"),
                     "PUSH(CONST(1)); PUSH(GRAB; ACCESS(0)); GRAB; GRAB; ACCESS(1)");
    cr_assert_str_eq(compiled("kam", "\\f x. f x + 1"),
                     "GRAB; GRAB; AWAIT(HOLD(ADD); CONST(1)); PASS(0); ACCESS(1)");
}

Test(kam, forces_an_operand_when_a_host_receives_it) {
    Evaluation result = evaluate("kam", "begin (+) (print 1); (\\x y. x) (print 2); 0 end");
    cr_assert_str_eq(result.output, "1\n");
}

static const char factorial[] = "let rec fact x = if x == 0 then 1 else x * fact (x - 1) in fact";

// The body is Romanenko's Figure 2.
Test(denotational, prints_the_abstract_syntax_of_its_source) {
    cr_assert_str_eq(compiled("denotational", factorial),
                     "LETREC([(fact, LAMBDA(x, IF(BIN(==, VAR x, INT 0), INT 1, "
                     "BIN(*, VAR x, CALL(fact, [BIN(-, VAR x, INT 1)])))))], FUN fact)");
}

Test(staged, prints_closures_in_which_no_variable_has_a_name) {
    cr_assert_str_eq(compiled("staged", factorial),
                     "letrec(fact = lambda(if(equal_vk(#0, 0), 1, "
                     "multiply_ve(#0, call(fact, subtract_vk(#0, 1))))), fun(fact))");
}

Test(smallstep, traces_each_step_from_left_to_right) {
    static const char *const searches[] = {"hole", "root"};
    for (size_t i = 0; i < LENGTH(searches); i++) {
        Ran ran = shell("varelim run -v smallstep:search=%s --trace --stats "
                        "-e '(\\x y. if y then x + x else 0) (1 + 2) (not false)'",
                        searches[i]);
        cr_assert_str_eq(ran.out, "   (\\x y. if y then x + x else 0) (1 + 2) (not false)\n"
                                  "-> (\\x y. if y then x + x else 0) 3 (not false)\n"
                                  "-> (\\y. if y then 3 + 3 else 0) (not false)\n"
                                  "-> (\\y. if y then 3 + 3 else 0) true\n"
                                  "-> if true then 3 + 3 else 0\n"
                                  "-> 3 + 3\n"
                                  "-> 6\n"
                                  "6\n");
        assert_contains(ran.err, "beta: 2\ntransitions: 6\n");
    }
}

Test(smallstep, names_recursive_functions_and_indents_the_calls_of_a_host) {
    Ran ran = shell("varelim run -v smallstep --trace "
                    "-e 'let rec f n = if n then f false else 0 in map f [false]'");
    cr_assert_str_eq(ran.out, "   let rec f n = if n then f false else 0 in map f [false]\n"
                              "-> map f [false]\n"
                              "-> map f [false]\n" // the list is made
                              "       (\\n. if n then f false else 0) false\n"
                              "    -> if false then f false else 0\n"
                              "    -> 0\n"
                              "-> [0]\n"
                              "[0]\n");
}

Test(smallstep, refuses_an_unknown_search) {
    Evaluation result = evaluate("smallstep:search=leaf", "1");
    cr_assert_eq(result.status, STATUS_INPUT);
    assert_contains(result.message, "hole|root");
}

// The counter is in the store, so that the time is linear by name too. A frame or a record of 32
// bytes for each round would fill either limit.
Test(space, tail_calls_use_neither_stack_nor_heap) {
    scratch_file("loop.lam", "let rec loop u =\n"
                             "  if (n := !n - 1) == 0 then 7\n"
                             "  else let v = 0 in let rec same x = x in\n"
                             "    begin v; compose loop same 0 end\n"
                             "in begin n := 600000; loop 0 end");
    for (size_t i = 0; i < LENGTH(evaluators); i++) {
        Ran ran = shell("varelim run -v %s --stack 1M --heap 16M loop.lam", evaluators[i]);
        cr_expect_str_eq(ran.out, "7\n", "%s: %s", evaluators[i], ran.err);
    }
}

Test(space, recursion_goes_a_million_deep) {
    scratch_file("deep.lam", "let rec down u = if (n := !n - 1) < 0 then 0 else 1 + down 0\n"
                             "in begin n := 1000000; down 0 end");
    for (size_t i = 0; i < LENGTH(evaluators); i++) {
        Ran ran = shell("varelim run -v %s deep.lam", evaluators[i]);
        cr_expect_str_eq(ran.out, "1000000\n", "%s: %s", evaluators[i], ran.err);
    }
}

Test(space, endless_recursion_reaches_a_limit) {
    for (size_t i = 0; i < LENGTH(evaluators); i++) {
        Ran ran = shell("varelim run -v %s --json --stack 2M --heap 16M "
                        "-e 'let rec f x = 1 + f x in f 0'",
                        evaluators[i]);
        cr_expect_eq(ran.exit_code, 3, "%s: %s", evaluators[i], ran.err);
        cr_expect(strstr(ran.out, "\"depth\"") || strstr(ran.out, "\"memory\""), "%s", ran.out);
    }
}

// A function of `variant`. Its code is left to the collector.
static Value value_on(const char *variant_name, const char *program) {
    const Variant *variant = variant_open(variant_name);
    return variant_run(variant, variant_load(variant, program_from_string(program)));
}

static void apply_across_evaluators(void *unused) {
    (void)unused;
    heap_stress(29);
    for (size_t i = 0; i < LENGTH(evaluators); i++) {
        const char *other = evaluators[(i + 1) % LENGTH(evaluators)];
        Value twice = value_on(evaluators[i], "let k = 1 in \\f x. f (f x) + k");
        Value triple = value_on(other, "let rec times a x = a * x in times 3");
        Value list = make_pair(make_integer(1), make_pair(make_integer(2), VALUE_NIL));
        Value mapped = apply(apply(host_value(HOST_MAP), apply(twice, triple)), list);
        cr_expect_str_eq(value_string(mapped), "[10, 19]", "%s and %s", evaluators[i], other);
    }
}

Test(functions, can_be_applied_by_a_host_and_by_another_evaluator) {
    succeed(apply_across_evaluators, NULL);
}

static void keep_the_store(void *unused) {
    (void)unused;
    Value add = value_on("classic-store", "begin r := 100; \\n. 10 / n + (r := !r + n) end");
    cr_assert_eq(apply(add, make_integer(1)), make_integer(111));
    cr_assert_eq(apply(add, make_integer(2)), make_integer(108));
}

Test(classic_store, keeps_the_store_for_later_applications_and_empties_it_for_a_new_run) {
    succeed(keep_the_store, NULL);
    assert_contains(evaluate("classic-store", "!r").message, "unset reference");
}

// Each answer is that of the term `(program) 5`.
static void escape_after_the_run(void *variant) {
    Value again = value_on(variant, "escape k in \\n. k (\\m. m + n)");
    cr_expect_str_eq(value_string(apply(again, make_integer(5))), "10");
    cr_expect_str_eq(value_string(apply(again, make_integer(6))), "12");

    Value in_map =
        value_on(variant, "let l = map (\\x. escape k in begin r := k; x end) [1, 2] in\n"
                          "\\n. if l == [1, 2] then !r n else l");
    cr_expect_str_eq(value_string(apply(in_map, make_integer(5))), "[1, 5]");

    Value host = value_on(variant, "escape k in compose (\\x. 0) (\\n. k (\\m. m * n))");
    cr_expect_str_eq(value_string(apply(host, make_integer(5))), "25");
}

Test(continuations, an_escape_function_outlives_the_run) {
    succeed(escape_after_the_run, (void *)"cps");
    succeed(escape_after_the_run, (void *)"cek");
}
