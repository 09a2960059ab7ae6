#include <ctype.h>

#include "core/front/scheme/reading.h"
#include "core/library/scheme/writer.h"
#include "tests/core/front/scheme/fixture.h"

static const char *lowered(const char *program) {
    return term_string(program_parse(source_from_string("test.scm", program), DIALECT_SCHEME));
}

Test(scheme_lowering, known_procedures_and_booleans_need_no_check) {
    const char *term = lowered("(define (small? n) (and (< n 2) (not (null? n))))"
                               "(define (f n) (let go ((i n)) (if (small? i) i (go (- i 1 1)))))");
    assert_contains(term, "f := \\n. let rec go i = if !small_ i then i else "
                          "go (scm_subtract (scm_subtract i 1) 1) in go n");
    assert_lacks(term, "scm_truth");
    assert_lacks(term, "scm_procedure");
}

Test(scheme_lowering, anything_else_has_one) {
    const char *term = lowered("(define (f g n) (set! n 1) (if (g n 2) 3 4))");
    assert_contains(term, "scm_box n");
    assert_contains(term, "if scm_truth (scm_callee2 g (scm_unbox n'2) 2)");
}

Test(scheme_lowering, a_program_takes_only_what_it_reaches_of_the_prelude) {
    assert_lacks(lowered("(import (scheme base) (scheme write)) (display (cadr '(1 2)))"), ":=");
    const char *term = lowered("(map car '())");
    assert_contains(term, "map := \\procedure list.");
    assert_lacks(term, "map'2");
}

Test(scheme_lowering, internal_definitions_keep_their_order_and_their_identity) {
    static const char *const cases[][2] = {
        {"(define (f) (define (g) b) (display 1) (define a (begin (display 2) 0)) (define b 3) (g))"
         "(display (f))",
         "123"},
        {"(define (f n) (define (self) (list n self)) (eq? self (cadr (self)))) (display (f 1))",
         "#t"},
        {"(define (f n) (define (get) (list n all)) (define all (list get)) (car ((car all))))"
         "(display (list (f 1) (f 2)))",
         "(1 2)"},
        {"(define (f) (define-record-type t (make) is?) (cons (make) is?))"
         "(display ((cdr (f)) (car (f))))",
         "#f"},
        {"(define (odd n) (if (= n 0) 'no (even (- n 1)))) (define (even n) (or (= n 0) (odd (- n "
         "1))))"
         "(display (if (even 3) 1 2))",
         "1"},
        {"(define (f . r) r) (define g (if 1 f f))"
         "(display (g (g 1) (call/cc (lambda (k) (g (k 2)))) (g)))",
         "((1) 2 ())"},
    };
    assert_outputs(cases, LENGTH(cases));
}

typedef struct {
    SchemeSession *session;
    const char *script;
    const char *value;
} Turn;

static void take_turn(void *data) {
    Turn *turn = data;
    const Variant *variant = variant_open("debruijn");
    const Term *term =
        scheme_read_script(turn->session, source_from_string("script", turn->script));
    turn->value = scheme_brief(variant->evaluator->run(variant_load(variant, term)));
}

Test(scheme_lowering, a_script_sees_and_may_replace_what_earlier_ones_defined) {
    static const char *const turns[][2] = {
        {"(define (f) (g (car '(1)))) (define-syntax m (syntax-rules () ((_) (f)))) 0", "0"},
        {"(m)", "nothing has yet defined g"},
        {"(define (g x) (+ x 1)) (m)", "2"},
        {"(define (g . all) all) (m)", "(1)"},
        {"(define first car) (define (car x) (- (first x))) (car '(5))", "-5"},
        {"(define p (delay 3)) (define-library (a) (export n) (import (scheme base)) (begin "
         "(define n 4))) 0",
         "0"},
        {"(import (a)) (if)", "`if` is written"},
        {"(import (a)) (+ n (force p))", "7"},
    };
    Turn turn = {0};
    for (size_t i = 0; i < LENGTH(turns); i++) {
        turn = (Turn){turn.session ? turn.session : scheme_session_new(), turns[i][0]};
        Outcome outcome = attempt(take_turn, &turn);
        if (turn.value)
            cr_assert_str_eq(turn.value, turns[i][1]);
        else
            cr_assert(isalpha(turns[i][1][1]) && strstr(outcome.message, turns[i][1]), "%s",
                      outcome.message);
    }
}
