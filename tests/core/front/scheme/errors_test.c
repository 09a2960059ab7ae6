#include "core/library/scheme/world.h"
#include "tests/core/front/scheme/fixture.h"

Test(scheme_errors, each_has_a_message_in_the_words_of_scheme) {
    static const char *const cases[][2] = {
        {"(car '())", "type error: `car` needs a pair, not ()"},
        {"(+ 1 \"2\")", "type error: `+` needs a number, not \"2\""},
        {"(5 1)", "type error: a call needs a procedure, not 5"},
        {"(define-record-type p (make x) p? (x get)) (get 'a)",
         "`get` needs a record of the type `p`, not a"},
        {"(length '#0=(1 . #0#))", "`length` needs a list, not #0=(1 . #0#)"},
        {"(car (make-vector 100000 'a))", "a a a ..."},
        {"(vector-ref #(1 2) 2)", "out of range: `vector-ref` needs an index from 0 to 1, not 2"},
        {"(list-tail '(1) 2)", "`list-tail` needs an index from 0 to 1, not 2"},
        {"(modulo 1 0)", "division by zero"},
        {"(* 4294967296 4294967296)", "overflow: the result of `*`"},
        {"(- -4611686018427387904)", "overflow"},
        {"(expt 3 40)", "overflow"},
        {"(define (f a b) a) (f 1)", "wrong number of arguments: `f` takes 2, and is given 1"},
        {"(define (f a) (lambda (b) a)) (f 1 2)", "`f` takes 1, and is given 2"},
        {"(map (lambda (a b . c) a) '(1))", "the procedure takes 2 or more, and is given 1"},
        {"(apply display '())", "`display` takes 1 or 2, and is given 0"},
        {"(-)", "`-` takes 1 or more"},
        {"(error \"no such key:\" 'k \"v\")", "error: no such key: k \"v\""},
        {"(error 'lookup \"no such key\" 1)", "error: lookup: no such key 1"},
        {"(raise 42)", "uncaught exception: 42"},
        {"(with-exception-handler list (lambda () (raise 1)))", "a handler has returned"},
        {"(nothing 1)", "unbound variable: nothing defines nothing"},
        {"(set! x 1)", "nothing defines x"},
        {"(f) (define (f) 1)", "nothing has yet defined f"},
        {"(define (f) x) (f) (define x 1)", "nothing has yet defined x"},
        {"((lambda () (define (f) b) (define a (f)) (define b 1) a))", "nothing has yet defined b"},
        {"(import (scheme base)) (display 1)",
         "it takes (import (scheme write)) to define display"},
    };
    assert_failures(STATUS_ERROR, cases, LENGTH(cases));
}

Test(scheme_errors, what_is_left_out_is_refused_by_name_and_no_handler_hides_that) {
    static const char *const cases[][2] = {
        {"(guard (e (#t 0)) (sqrt -1))", "`sqrt` needs complex numbers"},
        {"(guard (e (#t 0)) (expt -8 .5))", "`expt` needs complex numbers"},
        {"(guard (e (#t 0)) (exact .5))", "`exact` needs exact fractions"},
        {"(guard (e (#t 0)) (eval 1 2))", "`eval` needs evaluation at run time"},
        {"(define k (call/cc values)) (guard (e (#t 0)) (k 1))", "a continuation is entered again"},
    };
    assert_failures(STATUS_ERROR, cases, LENGTH(cases));
}

Test(scheme_errors, an_unbound_variable_or_a_bad_call_is_none_until_it_is_reached) {
    assert_outputs(
        &(const char *const[2]){"(if #f (begin (nothing) (car) (eval 1))) (display 1)", "1"}, 1);
}

Test(scheme_errors, the_place_is_in_the_users_files_with_the_calls_that_led_there) {
    scratch_file("part.scm", "\n(define (third row)\n  (list-ref row 2))\n");
    scratch_file("main.scm", "(include \"part.scm\")\n"
                             "(define (all rows) (map (lambda (row) (- (third row))) rows))\n"
                             "(guard (e ((string? e) 0))\n"
                             "  (call/cc (lambda (k) (k (all (read))))))\n");
    Ran ran = shell("echo '((1 2 3) (4))' | varelim run -v fused main.scm");
    assert_exit(ran, 1);
    cr_assert_str_eq(ran.err,
                     "varelim: out of range: `list-ref` needs an index from 0 to 0, not 2\n"
                     "part.scm:3:3: it failed here\n"
                     "    (list-ref row 2))\n"
                     "    ^\n"
                     "main.scm:2:42: in a call of `third`\n"
                     "main.scm:2:20: in a call of `map`\n"
                     "main.scm:4:27: in a call of `all`\n"
                     "main.scm:4:3: in a call of `call/cc`\n"
                     "main.scm:3:1: in this `guard`\n",
                     "%s", ran.err);
}

Test(scheme_errors, finding_the_place_repeats_no_effect_and_loses_none) {
    scratch_file("count", "1");
    scratch_file("main.scm", "(define n (call-with-input-file \"count\" read))\n"
                             "(delete-file \"count\")\n"
                             "(write (+ n 1) (open-output-file \"count\"))\n"
                             "(define literal '(0)) (set-car! literal (+ (car literal) 1))\n"
                             "(display 'out) (display 'err (current-error-port))\n"
                             "(error \"stop\" n literal (current-jiffy))\n");
    Ran ran = shell("varelim run main.scm; cat count");
    cr_assert_str_eq(ran.out, "out2");
    cr_assert(string_starts_with(ran.err, "errvarelim: error: stop 1 (1) "), "%s", ran.err);
    assert_contains(ran.err, "main.scm:6:1: it failed here");
}

Test(scheme_errors, output_that_cannot_be_written_is_an_error) {
    assert_failures(STATUS_ERROR,
                    &(const char *const[2]){"(write 1 (open-output-file \"/dev/full\"))",
                                            "file error: No space left"},
                    1);
}

Test(scheme_errors, run_gives_the_exit_code_and_the_command_line) {
    scratch_file("main.scm", "(write (command-line)) (exit 7) (display 'more)");
    Ran ran = shell("varelim run main.scm 'a b' 1");
    assert_exit(ran, 7);
    cr_assert_str_eq(ran.out, "(\"main.scm\" \"a b\" \"1\")");
    assert_contains(shell("varelim run --json --dialect scheme -e '(write-char #\\null)'").out,
                    "\"output\": \"\\u0000\"");
    assert_contains(shell("varelim run -e '(display 1)'").err, "try --dialect scheme");
}

Test(scheme_errors, a_variant_that_does_not_call_by_value_refuses) {
    scratch_file("main.scm", "(display 1)");
    static const char *const commands[] = {"run -v kam", "run -v sestoft", "run -v graph-ski",
                                           "compile -v kam", "run -v c2 --normal-form"};
    for (size_t i = 0; i < LENGTH(commands); i++) {
        Ran ran = shell("varelim %s main.scm", commands[i]);
        assert_exit(ran, 2);
        assert_contains(ran.err, "Scheme");
    }
}

Test(scheme_errors, a_closed_world_has_no_files_and_no_exit) {
    const char *path = scratch_file("kept.scm", "1");
    scheme_world.is_closed = true;
    const char *const denied[][2] = {
        {string_format("(delete-file \"%s\")", path), "`delete-file` is not allowed"},
        {string_format("(open-output-file \"%s\")", path), "not allowed"},
        {string_format("(open-binary-input-file \"%s\")", path), "not allowed"},
    };
    assert_failures(STATUS_ERROR, denied, LENGTH(denied));
    assert_failures(STATUS_INPUT,
                    &(const char *const[2]){string_format("(include \"%s\")", path), "not allowed"},
                    1);
    assert_outputs(&(const char *const[2]){"(write (get-environment-variable \"PATH\"))", "#f"}, 1);
    cr_assert_str_eq(source_read(path)->text, "1");
}
