// The syntaxes of two public collections of λ-terms: Weirich's lambda-n-ways and Tromp's AIT.
#pragma once

#include "core/front/lam/lexer.h"
#include "core/syntax/term.h"

// Like parse_expression, from a lexer with plain names.
const Term *dialect_parse_n_ways(Lexer *lexer);
const Term *dialect_parse_ait(Lexer *lexer);

// A term of lambda-n-ways, up to the first line end at which it is whole.
const Term *dialect_parse_line(Lexer *lexer);
