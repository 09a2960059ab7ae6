// Step P of Cohen, Giavitto and Michel (sections 2.2.3 and 3.2): constructs become applications of
// host functions (control.h, store.h). `\#. e` is a synthetic abstraction that only suspends e.
//
//     if a then b else c            IF a (\#. b) (\#. c)
//     let x = a in b                (\x. b) a
//     let rec f = a and g = b in c  CELL (\f. CELL (\g. TIE f a (\#. TIE g b (\#. c))))
//     !r                            GET_r []
//     r := a                        SET_r a
//     begin a; b; c end             SEQ (SEQ a (\#. b)) (\#. c)
//     escape k in a                 ESCAPE (\k. a)
//
// Each means the same from left to right, from right to left, and by name if hosts force operands.
#pragma once

#include "core/syntax/term.h"

// A set of constructs that an evaluator handles itself.
enum {
    NATIVE_NONE = 0,
    NATIVE_IF = 1 << TERM_IF,
    NATIVE_LET = 1 << TERM_LET,
    NATIVE_LETREC = 1 << TERM_LETREC,
    NATIVE_STORE = 1 << TERM_GET | 1 << TERM_SET,
    NATIVE_SEQUENCE = 1 << TERM_SEQUENCE,
    NATIVE_ESCAPE = 1 << TERM_ESCAPE,
    NATIVE_ALL =
        NATIVE_IF | NATIVE_LET | NATIVE_LETREC | NATIVE_STORE | NATIVE_SEQUENCE | NATIVE_ESCAPE,
    // For `compile --open`: `load` takes a free variable, and `print` shows it by name.
    NATIVE_FREE_VARIABLES = 1 << TERM_VARIABLE,
};

// A copy of `term` in which every construct outside `native` is lowered and every variable has its
// de Bruijn index. That of a free variable reaches outside the term. Linear in the size of the
// term.
const Term *purify(const Term *term, unsigned native);
