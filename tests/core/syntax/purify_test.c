#include "tests/support/support.h"

static const char *purified(const char *program, unsigned native) {
    return term_string(purify(program_from_string(program), native));
}

// The first three are those of sections 2.2.3 and 3.2 of Cohen, Giavitto and Michel.
Test(purify, constructs_become_applications) {
    cr_assert_str_eq(purified("if true then 1 else 2", NATIVE_NONE), "IF true (\\#. 1) (\\#. 2)");
    cr_assert_str_eq(purified("!r", NATIVE_NONE), "GET_r []");
    cr_assert_str_eq(purified("r := 1", NATIVE_NONE), "SET_r 1");
    cr_assert_str_eq(purified("let x = 1 in x", NATIVE_NONE), "(\\x. x) 1");
    cr_assert_str_eq(purified("begin 1; 2 end", NATIVE_NONE), "SEQ 1 (\\#. 2)");
    cr_assert_str_eq(purified("escape k in k", NATIVE_NONE), "ESCAPE (\\k. k)");
    cr_assert_str_eq(purified("let rec f x = f in f", NATIVE_NONE),
                     "CELL (\\f. TIE f (\\x. f) (\\#. f))");
}

Test(purify, no_step_of_a_sequence_is_under_the_suspension_of_another) {
    cr_assert_str_eq(purified("begin 1; 2; 3; 4 end", NATIVE_NONE),
                     "SEQ (SEQ (SEQ 1 (\\#. 2)) (\\#. 3)) (\\#. 4)");
}

Test(purify, native_constructs_stay) {
    cr_assert_str_eq(purified("if !r then 1 else 2", NATIVE_IF), "if GET_r [] then 1 else 2");
}

Test(purify, an_index_counts_the_binders_that_purify_adds) {
    const Term *term = program_from_string("\\x y. begin 1; x end");
    const Term *native = purify(term, NATIVE_ALL)->lambda.body->lambda.body;
    cr_assert_eq(native->sequence.second->variable.index, 1);
    const Term *lowered = purify(term, NATIVE_NONE)->lambda.body->lambda.body;
    cr_assert_eq(lowered->apply.argument->lambda.body->variable.index, 2);
}
