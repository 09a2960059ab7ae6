// The grammar of patterns and of `data`.
#pragma once

#include "core/front/lam/names.h"

typedef struct {
    const Pattern *pattern;
    VECTOR(Token) variables;
} ParsedPattern;

ParsedPattern parse_pattern(Lexer *lexer);

// Brings its variables into scope, and gives an arm that lacks only its body.
Arm pattern_bind(Lexer *lexer, const ParsedPattern *parsed);

// From `data` up to and with `in`. It brings the constructors into scope.
void parse_declaration(Lexer *lexer);

// The constructor of a tuple that starts at `offset`. Fails if it is too wide.
const Constructor *require_tuple(const Lexer *lexer, size_t size, size_t offset);
