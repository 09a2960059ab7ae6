// What the corpus leaves open: the laws under effects, counts, and the machine's own stacks.
#include <stdlib.h>

#include "tests/support/support.h"

static const char *const names[] = {"cam",          "cam-copied", "tabac",
                                    "tabac-shared", "maks",       "maks-copied"};
enum { LEFT_TO_RIGHT_NAMES = 2, MODES = 2 * LENGTH(names) };

static const char *mode(size_t number) {
    return string_format("%s:laws=%s", names[number / 2], number % 2 ? "off" : "on");
}

static void assert_value(const char *program, const char *expected) {
    for (size_t i = 0; i < MODES; i++) {
        Evaluation evaluation = evaluate(mode(i), program);
        cr_assert_str_eq(evaluation.value, expected, "%s gives `%s` %s for %s", mode(i),
                         evaluation.value, evaluation.message, program);
    }
}

static long count(const char *variant, const char *key, const char *operands) {
    Ran ran = shell("varelim run --stats -v %s %s", variant, operands);
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    const char *line = strstr(ran.err, string_format("%s: ", key));
    cr_assert(line, "no %s in %s", key, ran.err);
    return strtol(line + strlen(key) + 1, NULL, 10);
}

Test(sequential, the_laws_keep_effects_and_errors_in_order) {
    static const struct {
        const char *program;
        Status status;
        const char *left_to_right;
        const char *right_to_left;
    } cases[] = {
        {"5 (print 1)", STATUS_ERROR, "1\n", "1\n"},
        {"(\\f. f (print 1) (print 2)) 5", STATUS_ERROR, "1\n", "2\n1\n"},
        {"(print 1 + 1) (print 2)", STATUS_ERROR, "1\n2\n", "2\n1\n"},
        {"!unset (print 1)", STATUS_ERROR, "", "1\n"},
        {"(\\x y. 0) (print 1) (print 2)", STATUS_OK, "1\n2\n", "2\n1\n"},
        {"(\\x. begin print 0; \\y. y end) (print 1) (print 2)", STATUS_OK, "1\n0\n2\n",
         "2\n1\n0\n"},
        {"(\\unused. print 2) (head [])", STATUS_ERROR, "", ""},
        {"(if print true then print else not) (print 1)", STATUS_OK, "true\n1\n1\n",
         "1\ntrue\n1\n"},
    };
    for (size_t i = 0; i < MODES; i++)
        for (size_t j = 0; j < LENGTH(cases); j++) {
            Evaluation evaluation = evaluate(mode(i), cases[j].program);
            bool left_first = i / 2 < LEFT_TO_RIGHT_NAMES;
            cr_assert_eq(evaluation.status, cases[j].status, "%s: %s", mode(i), cases[j].program);
            cr_assert_str_eq(evaluation.output,
                             left_first ? cases[j].left_to_right : cases[j].right_to_left, "%s: %s",
                             mode(i), cases[j].program);
        }
}

Test(sequential, bindings_that_share_a_slot_do_not_disturb_each_other) {
    assert_value("(\\a. (let x = 1 in \\u. x + a) (let y = 20 in y) + (let z = 300 in z)) 4000",
                 "4301");
    assert_value("(\\a. (let rec f n = if n == 0 then a else g (n - 1) and g n = f n in f)"
                 "     (let b = 3; c = 4 in b + c)) 9",
                 "9");
}

Test(sequential, a_host_function_takes_the_arguments_that_wait_for_it) {
    assert_value("head [\\x y. x - y] 5 3", "2");
    assert_value("compose (\\x y. x - y) (\\x. x * 2) 5 3", "7");
    assert_value("fold (\\f g. compose f g) (\\x. x) (map (+) [1, 2, 3]) 10", "16");
    assert_value("(escape k in k (\\x. x + 1) 100) 1", "2");
}

Test(sequential, a_constant_operand_keeps_its_side) {
    assert_value("(\\n. [n - 1, 1 - n, 7 - 2, n / 2, 20 / n]) 10", "[9, -9, 5, 5, 2]");
}

static void apply_results(void *unused) {
    (void)unused;
    for (size_t i = 0; i < MODES; i++) {
        const Variant *maker = variant_open(mode(i));
        const Variant *user = variant_open(mode((i + 3) % MODES));
        Value subtract =
            variant_run(maker, variant_load(maker, program_from_string("\\x y. x - y")));
        Value use = variant_run(user, variant_load(user, program_from_string("\\f. 1 + f 7 2")));
        heap_warm_up(); // collects the programs: the functions alone keep their code alive
        cr_assert_eq(apply(use, subtract), make_integer(6), "%s", mode(i));
    }
}

Test(sequential, functions_can_be_applied_from_outside_and_by_another_machine) {
    succeed(apply_results, NULL);
}

static void recurse_endlessly(void) {
    for (size_t i = 0; i < MODES; i++) {
        Evaluation evaluation = evaluate(mode(i), "let rec f n = 1 + f n in f 0");
        cr_assert_eq(evaluation.status, STATUS_DEPTH, "%s: %s", mode(i), evaluation.message);
        assert_contains(evaluation.message, "the stack of 1 MB is full");
    }
}

Test(sequential, the_stack_limit_holds_for_the_stacks_of_the_machine) {
    limits.stack_bytes = 1 << 20;
    recurse_endlessly();
    cr_assert_eq(evaluate("maks", "let rec f n = f n n in f 0").status, STATUS_DEPTH);
}

Test(sequential, copies_past_the_limit_are_too_large) {
    enum { VARIABLES = 3000 }; // 3000 * 2999 / 2 copied variables
    Text program = {0};
    for (int i = 0; i < VARIABLES; i++)
        text_format(&program, "\\x%d. ", i);
    for (int i = 0; i < VARIABLES; i++)
        text_format(&program, "x%d ", i);
    cr_assert_eq(evaluate("tabac", text_string(&program)).status, STATUS_TOO_LARGE);
    cr_assert_str_eq(evaluate("tabac-shared", text_string(&program)).value, "<fun>");
}

Test(sequential, beta_counts_applications_lets_recursive_bindings_and_escapes) {
    // Two recursive bindings, a let, an escape, three calls of f, two of g and two from map.
    const char *program = "-e 'let rec f n = if n == 0 then 0 else g n and g n = f (n - 1) in "
                          "let unused = 1 in escape k in begin f 2; map (\\x. 0) [1, 2] end'";
    cr_assert_eq(count("classic", "beta", program), 11);
    for (size_t i = 0; i < MODES; i++)
        cr_assert_eq(count(mode(i), "beta", program), 11, "%s", mode(i));
}

// Each combinator of this program's Λk runs once. Of the 15 that Figure 9 gives, two are swap_ke,
// which is nothing when k has its own stack, and Ac adds two copies.
Test(sequential, transitions_are_the_combinators_that_run) {
    const char *program = "-e '(\\x. x) 1'";
    cr_assert_eq(count("cam:laws=off", "transitions", program), 15);
    cr_assert_eq(count("tabac-shared:laws=off", "transitions", program), 13);
    cr_assert_eq(count("tabac:laws=off", "transitions", program), 15);
    // dupl_e push_k swap_ke ε quote regrab grab_k bind snd regrab, and two idle swap_se.
    cr_assert_eq(count("maks:laws=off", "transitions", program), 10);
    // dupl_e quote swap_se bind snd rts_s
    cr_assert_eq(count("cam", "transitions", program), 6);
}

// Section 3.4: where Va builds a closure for a partial application, Vm may find the argument.
Test(sequential, marks_spare_the_closure_of_a_partial_application) {
    const char *program = "-e '(\\f. f 1 2) (\\x y. x)'";
    enum { CLOSURE_BYTES = 32 };
    cr_assert_eq(count("tabac-shared", "bytes_allocated", program) -
                     count("maks", "bytes_allocated", program),
                 CLOSURE_BYTES);
}
