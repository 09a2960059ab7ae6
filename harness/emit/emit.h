// A variant as the source of an interpreter in a host language, and a program as data for it.
//
// The data, or code, is words in postfix order with a space between them. Each interpreter's `load`
// defines its words. As one string it passes no limit of the host on the size of a method.
#pragma once

#include "core/registry.h"
#include "core/rules/tree.h"
#include "harness/emit/language.h"

typedef struct {
    const char *name; // in the host
    Symbol symbol;
} NamedSymbol;

typedef struct {
    const Language *language;
    const Variant *variant;
    const struct Algorithm *algorithm; // NULL for the classical evaluator
    const Term *term;                  // purified
    const Expr *tree;                  // NULL for the classical evaluator
    Text code;
    Strings earlier; // for :jvm=used, a size and the code of each program that a sample runs first
    VECTOR(NamedSymbol) symbols; // the combinators that the interpreter has
} Emission;

// `term` is closed and purified for the variant, or NULL for an interpreter without a program. The
// interpreter has the combinators that the program uses. With `shared`, it has all those of a
// small set, so that one compilation serves many programs.
Emission *emission_new(const Language *language, const Variant *variant, const Term *term,
                       bool shared);

// One file that runs the program.
const char *emission_program(const Emission *emission);

// One file that runs the code on its standard input, and measures that.
const char *emission_sampler(const Emission *emission);
