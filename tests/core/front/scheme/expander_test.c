#include <stdlib.h>

#include "tests/core/front/scheme/fixture.h"

Test(scheme_expander, macros_are_hygienic) {
    static const char *const cases[][2] = {
        {"(define x 1) (define-syntax m (syntax-rules () ((_) x))) (let ((x 2)) (display (m)))",
         "1"},
        {"(let ((x 1)) (let-syntax ((m (syntax-rules () ((_) x)))) (let* ((x 2) (x 3)) (display "
         "(m)))))",
         "1"},
        {"(define-syntax m (syntax-rules () ((_ get) (begin (define (get) n) (define n 5)))))"
         "(define n 1) (m f) (display (list n (f)))",
         "(1 5)"},
        {"(let ((else #f) (if list)) (display (cond (else 1) (#t (when #t 2)))))", "2"},
        {"(define-syntax m (syntax-rules (to) ((_ to) 1) ((_ x) 2)))"
         "(display (list (m to) (let ((to 0)) (m to))))",
         "(1 2)"},
        {"(define (f) (define-syntax m (syntax-rules () ((_) (g)))) (define (h) (m)) (define (g) "
         "7) (h))"
         "(display (f))",
         "7"},
        {"(define (cons a b) 0) (define append 0) (display `(,@(list 1) ,2))", "(1 2)"},
    };
    assert_outputs(cases, LENGTH(cases));
}

Test(scheme_expander, ellipses_nest_and_may_be_followed) {
    static const char *const rules[][3] = {
        {"((_ (a b ...) ...) '((b ... a) ...))", "(1 2 3) (4)", "((2 3 1) (4))"},
        {"((_ (a ...) ...) '(a ... ...))", "(1 2) () (3)", "(1 2 3)"},
        {"((_ (a ...) (b ...)) '((a b ...) ...))", "(1 2) (3 4 5)", "((1 3 4 5) (2 3 4 5))"},
        {"((_ a ... y z . r) '(r z y a ...))", "1 2 3 . 4", "(4 3 2 1)"},
        {"((_ #(a b ...)) '#(b ... a))", "#(1 2 3)", "#(2 3 1)"},
        {"((_ (a ... . r)) '(r a ...))", "5", "(5)"},
        {"((_ \"s\" _ _ a) '(a (... ...)))", "\"s\" 1 2 3", "(3 ...)"},
        {"((_ . r) 'r)", "", "()"},
    };
    for (size_t i = 0; i < LENGTH(rules); i++) {
        const char *program = string_format("(define-syntax m (syntax-rules () %s)) (write (m %s))",
                                            rules[i][0], rules[i][1]);
        assert_outputs(&(const char *const[2]){program, rules[i][2]}, 1);
    }
}

Test(scheme_expander, the_top_level_may_define_a_name_again) {
    static const char *const cases[][2] = {
        {"(define old car) (define (car x) (- (old x))) (display (car '(1)))", "-1"},
        {"(define (f) (length '())) (define (length x) 9) (display (f))", "9"},
        {"(define (f) (abs -1)) (display (f)) (set! abs -) (display (abs 2))", "1-2"},
        {"(define (reverse x) 0) (display (vector-map - #(1 2)))", "#(-1 -2)"},
        {"(define (f) 1) (display (f)) (define (f) 2) (display (f))", "12"},
        {"(display (if 1 2 3)) (define if list) (display (if 1 2 3))", "2(1 2 3)"},
        {"(define-syntax m (syntax-rules () ((_) 1))) (display (m))"
         "(define-syntax m (syntax-rules () ((_) 2))) (display (m))",
         "12"},
    };
    assert_outputs(cases, LENGTH(cases));
}

Test(scheme_expander, a_bad_form_is_refused_at_its_place) {
    static const char *const cases[][2] = {
        {"(display (if))", "1:10: `if` is written (if TEST THEN [ELSE])"},
        {"(let ((x 1) (y)) x)", "1:13: `let` is written"},
        {"(lambda (x x) x)", "1:12: `x` is bound twice"},
        {"(lambda (1) 1)", "1:10: a name is needed here, not 1"},
        {"(lambda () (define x 1))", "a body must end with an expression"},
        {"(if 1 (define x 1))", "1:7: `define` is no expression"},
        {"(map if '())", "1:6: `if` is syntax"},
        {"(list ())", "the empty list is written '()"},
        {"(cond (else 1) (#t 2))", "1:7: the clause with `else` comes last"},
        {"(list ,1)", "`unquote` has no meaning here"},
        {"\n (do ((i 0 1 2)) (#t))", "2:2: `do` takes at most one step for i"},
        {"(define-syntax m (syntax-rules () ((m a) 1)))\n(m)",
         "2:1: no rule of `m` matches this: it takes (m a)"},
        {"(define-syntax m (syntax-rules () ((_ a ...) a)))", "1:46: `a` needs as many ellipses"},
        {"(define-syntax m (syntax-rules () ((_ a) (a ...))))", "nothing in it repeats"},
        {"(define-syntax m (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...)))) (m (1) ())",
         "lists that differ in length"},
        {"(define-syntax m (lambda (x) x))", "made by `syntax-rules`"},
        {"(define-record-type p (make y) p? (x x))", "1:29: the record has no field y"},
        {"(import (srfi 1))", "1:9: there is no library (srfi 1)"},
        {"(import (only (scheme base) display))", "(scheme base) has no `display`"},
        {"(define-library (a) (import (a))) (import (a))", "the library (a) imports itself"},
        {"(define-library (a) (export x)) (import (a))", "exports `x`, but does not define it"},
        {"(include \"no-such-file.scm\")", "1:10: cannot read no-such-file.scm"},
    };
    assert_failures(STATUS_INPUT, cases, LENGTH(cases));
}

Test(scheme_expander, files_are_found_beside_the_one_that_names_them) {
    scratch_file("app/main.scm", "(import (scheme write) (shapes square)) (display (area 3))");
    scratch_file("app/shapes/square.sld", "(define-library (shapes square) (export area)\n"
                                          "  (import (scheme base)) (include-ci \"body.scm\"))");
    scratch_file("app/shapes/body.scm", "(DEFINE (AREA X) (* X X))");
    cr_assert_str_eq(shell("varelim run app/main.scm").out, "9");
}

// The names come from the report's appendix, and most are met nowhere else.
Test(scheme_expander, every_standard_name_is_defined_and_so_is_all_that_it_uses) {
    Ran ran = shell("grep -v '^;\\|define-library\\|(begin)' "
                    "\"$SOURCE/core/front/scheme/prelude/libraries.scm\" |\n"
                    "  sed 's/(export//; s/)//g' | tr -s ' ' '\\n' | sort -u | grep . >names\n"
                    "sed 's/.*/(list &)/' names >all.scm\n"
                    "while ! varelim compile -v classic all.scm >code 2>err; do\n"
                    "  grep -q 'is syntax' err || exit 9\n"
                    "  sed -i \"$(head -n 1 err | cut -d: -f2)d\" all.scm\n"
                    "done\n"
                    "wc -l <all.scm; grep -o 'scm_unbound [^ ]*' code");
    cr_assert_gt(atoi(ran.out), 280, "%s%s", ran.out, ran.err);
    assert_lacks(ran.out, "scm_unbound");
}
