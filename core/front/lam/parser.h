// The grammar of the language. For a whole program, with its names resolved, see program.h.
#pragma once

#include "core/front/lam/lexer.h"
#include "core/syntax/term.h"

// One expression, leaving the lexer on the first token that cannot continue it. Every name is still
// a variable, even that of a host function.
const Term *parse_expression(Lexer *lexer);
