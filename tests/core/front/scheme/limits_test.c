#include "tests/core/front/scheme/fixture.h"

static const char *repeated(const char *text, size_t count) {
    Text whole = {0};
    while (count-- > 0)
        text_add(&whole, text);
    return text_string(&whole);
}

Test(scheme_limits, a_macro_that_expands_for_ever_is_refused) {
    static const char *const endless[][2] = {
        {"(define-syntax f (syntax-rules () ((_) (f)))) (f)", "may expand for ever"},
        // Few steps, but a datum of 2^40 items.
        {"(define-syntax f (syntax-rules () ((_ x) 'x) ((_ x n . r) (f (x x) . r))))"
         "(f a 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1)",
         "limit of steps"},
    };
    assert_failures(STATUS_TOO_LARGE, endless, LENGTH(endless));
    static const char *const deepening[][2] = {
        {"(define-syntax f (syntax-rules () ((_) (- (f))))) (f)", "may expand for ever"},
        {"#0=(begin #0#)", "nesting too deep"},
    };
    assert_failures(STATUS_DEPTH, deepening, LENGTH(deepening));
}

Test(scheme_limits, text_that_nests_or_includes_without_end_is_refused) {
    assert_failures(STATUS_DEPTH, &(const char *const[2]){repeated("(", 1000001), "1000000 levels"},
                    1);
    scratch_file("again.scm", "(include \"again.scm\")");
    assert_contains(shell("varelim run again.scm").err, "one may include itself");
}

Test(scheme_limits, long_and_deep_programs_load) {
    const char *const cases[][2] = {
        {string_format("(display %s0%s)", repeated("(+ 1 ", 10000), repeated(")", 10000)), "10000"},
        {string_format("(display (let* ((x 0) %s) x))", repeated("(x (+ x 1))", 10000)), "10000"},
        {string_format("(display (cond %s (else 1)))", repeated("((pair? 1) 0)", 10000)), "1"},
        {string_format("(display (length '(%s)))", repeated("a ", 100000)), "100000"},
    };
    assert_outputs(cases, LENGTH(cases));
}

Test(scheme_limits, c2_and_c3_load_5000_lines_also_inside_one_procedure) {
    Text definitions = {0};
    text_add(&definitions, "(define (f0 x) x)\n");
    for (int i = 1; i <= 2500; i++)
        text_format(&definitions, "(define (f%d x)\n  (f%d (+ x 1)))\n", i, i - 1);
    scratch_file("top.scm", string_format("%s(display (f2500 0))", text_string(&definitions)));
    scratch_file("inner.scm", string_format("(define (main) %s(display (f2500 0))) (main)",
                                            text_string(&definitions)));
    Ran ran =
        shell("for v in c2 c3; do varelim run -v $v top.scm; varelim run -v $v inner.scm; done");
    cr_assert_str_eq(ran.out, "2500250025002500", "%s", ran.err);
}

// A frame of `call/cc` has over 200 bytes, so 20,000 of them do not fit.
Test(scheme_limits, a_loop_through_call_cc_takes_no_stack) {
    scratch_file("loop.scm",
                 "(define (f n) (call/cc (lambda (k) (if (= n 0) (k 'done) (g n)))))\n"
                 "(define (g n) (let next ((i 2)) (if (> i 0) (next (- i 1)) (f (- n 1)))))\n"
                 "(display (list (f 20000) (+ 1 (call/cc (lambda (k) (f 1) (k 1))))))");
    Ran ran = shell("for v in debruijn secd c3; do varelim run --stack 1M -v $v loop.scm; done");
    cr_assert_str_eq(ran.out, "(done 2)(done 2)(done 2)", "%s", ran.err);
}
