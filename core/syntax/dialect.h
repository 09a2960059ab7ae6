// The syntaxes of two public collections of λ-terms: Weirich's lambda-n-ways and Tromp's AIT.
#pragma once

#include "core/syntax/lexer.h"
#include "core/syntax/term.h"

typedef enum { DIALECT_VARELIM, DIALECT_LAMBDA_N_WAYS, DIALECT_AIT, DIALECT_COUNT } Dialect;

const char *dialect_name(Dialect dialect);

// NULL means our own. An unknown name fails.
Dialect dialect_named(const char *name);

// Like parse_expression, from a lexer with plain names.
const Term *dialect_parse(Lexer *lexer, Dialect dialect);

// A term of lambda-n-ways, up to the first line end at which it is whole.
const Term *dialect_parse_line(Lexer *lexer);
