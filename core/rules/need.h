// What `strategy need` makes of the constructs of the language. Nothing has to be suspended, so
// each is a plain application of a combinator that every such set has.
//
//     if a then b else c            IF a b c
//     begin a; b end                SEQ a b
//     let x = a in b                (\x. b) a
//     let rec f = a in b            (\f. b) (Y (\f. a))
//     let rec f = a and g = b in c  Y (\t. (\f g s. s a b) (t (\f g. f)) (t (\f g. g))) (\f g. c)
#pragma once

#include "core/rules/rule_set.h"

#define NEED_COMBINATORS                         \
    "combinator IF c a b = if c then a else b\n" \
    "combinator SEQ a b = begin a; b end\n"      \
    "combinator Y f = f (Y f)\n"

// A pure term as constants, variables, abstractions and applications, with its indices. The three
// combinators are free variables in it.
const Term *need_lower(const Term *term);

// "IF", "SEQ" or "Y" for such a variable, and NULL for any other.
Name need_combinator(const Term *variable);

// Fails, at `place` or in the term, if one side of a rule or a combinator has an effect.
void need_require_pure(const Term *written, Place place);
