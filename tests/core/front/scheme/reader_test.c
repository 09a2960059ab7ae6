#include "tests/core/front/scheme/fixture.h"

Test(scheme_reader, a_literal_and_read_give_the_same_datum) {
    static const char *const data[][2] = {
        {"(a . (b . [c]))", "(a b c)"},
        {"(a #;b #;#;c d #|e #|f|# g|# . #;h i)", "(a . i)"},
        {"(#x-fF #b101 #o17 #e1.50e2 #i3/4 #d#e1e2 #e#x10 6/3)", "(-255 5 15 150 0.75 100 16 2)"},
        {"(.5 -1. +1e2 1d2 -0.0 +INF.0 -nan.0 1e999)",
         "(0.5 -1.0 100.0 100.0 -0.0 +inf.0 +nan.0 +inf.0)"},
        {"(+ - ... 1+ -a .a 1.2.3 e1 1e)", "(+ - ... 1+ -a .a 1.2.3 e1 1e)"},
        {"(|a b| || |1| |.| |+i| |a| λ)", "(|a b| || |1| |.| |+i| a λ)"},
        {"(#!fold-case ABC Straße #!no-fold-case ABC)", "(abc strasse ABC)"},
        {"`(,a ,@b 'c)", "(quasiquote ((unquote a) (unquote-splicing b) (quote c)))"},
        {"#(#u8(0 #xff) #true #F)", "#(#u8(0 255) #t #f)"},
        {"#1=(a #0=#(#0# #1#) . #1#)", "#0=(a #1=#(#1# #0#) . #0#)"},
        {"-4611686018427387904", "-4611686018427387904"},
    };
    for (size_t i = 0; i < LENGTH(data); i++) {
        const char *const cases[][2] = {
            {string_format("(write '%s)", data[i][0]), data[i][1]},
            {string_format("(write (read (open-input-string \"%s\")))", data[i][0]), data[i][1]},
        };
        assert_outputs(cases, LENGTH(cases));
    }
}

Test(scheme_reader, escapes_and_characters_have_the_codes_of_the_report) {
    static const char *const cases[][2] = {
        {"(write (map char->integer (string->list \"\\a\\b\\t\\n\\r\\\"\\\\\\|\\x3bb;\")))",
         "(7 8 9 10 13 34 92 124 955)"},
        {"(display \"one \\  \n   two\")", "one two"},
        {"(write (map char->integer '(#\\( #\\  #\\x #\\x41 #\\delete #\\null #\\λ #\\;)))",
         "(40 32 120 65 127 0 955 59)"},
        {"(write (list \"a\\x0;\\x1;\" #\\x1 #\\xa0))", "(\"a\\x0;\\x1;\" #\\x1 #\\xa0)"},
        {"#!/usr/bin/env scheme\n(display 1)", "1"},
        {"; nothing", ""},
    };
    assert_outputs(cases, LENGTH(cases));
}

Test(scheme_reader, bad_text_is_refused_at_its_place) {
    static const char *const cases[][2] = {
        {"(display 1)\n(define (f x)\n  (g x)\n\n(f 1)\n",
         "test.scm:2:1: this `(` is never closed"},
        {"(a \"b)\n(c)", "1:4: this `\"` is never closed"},
        {"1 #| #| |#", "1:3: this `#|` is never closed"},
        {"(a))", "1:4: this `)` closes nothing"},
        {"[a)", "1:3: `)` cannot close `[`"},
        {"(a . b c)", "1:8: only one item may follow a dot"},
        {"(. a)", "1:2: a dot belongs"},
        {"#(a . b)", "1:5: a dot belongs"},
        {"(a ')", "1:4: nothing follows this `'`"},
        {"\"\\q\"", "1:2: unknown escape"},
        {"\"\\xD800;\"", "1:2: `\\x` needs a character's code"},
        {"#\\blank", "1:1: no character is named `blank`"},
        {"#u8(1 256)", "1:7: a bytevector holds"},
        {"'#0#", "1:2: no datum has the label"},
        {"'#0=#1=#0#", "stands for nothing but itself"},
        {"#:key", "`#:key` is no syntax"},
        {"\"caf\xE9\"", "1:5: these bytes are no text"},
        {"4611686018427387904", "needs bignums"},
        {"#e1e19", "needs bignums"},
        {"1/3", "needs exact fractions"},
        {"#e1.00000000000000000000001", "needs exact fractions"},
        {"1+2i", "needs complex numbers"},
        {"1@2", "needs complex numbers"},
    };
    assert_failures(STATUS_INPUT, cases, LENGTH(cases));
}

Test(scheme_reader, a_file_may_be_saved_in_any_way_that_a_lam_file_may) {
    scratch_file("plain.scm", "; café\n(write (string-length \"λé\n\"))\n");
    Ran ran = shell("sed 's/$/\\r/' plain.scm >dos.ss; tr '\\n' '\\r' <plain.scm >mac.sc\n"
                    "iconv -f UTF-8 -t UTF-16 dos.ss >WIDE.SCM\n"
                    "{ printf '\\xEF\\xBB\\xBF'; cat plain.scm; } >marked.scm\n"
                    "for file in *.[sS]*; do varelim run -v fused $file; done");
    cr_assert_str_eq(ran.out, "33333", "%s%s", ran.out, ran.err);
}
