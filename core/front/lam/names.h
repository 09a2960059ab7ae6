// What names mean where the parser of a program stands. A rule file has no ProgramNames, and so no
// `data` and no `match`.
#pragma once

#include "core/front/lam/lexer.h"
#include "core/support/map.h"
#include "core/syntax/match.h"

// Keywords only where no binding of the name is in scope.
typedef enum { WORD_DATA, WORD_MATCH, WORD_WITH, WORD_COUNT } Word;

extern const char *const word_spellings[WORD_COUNT];

struct ProgramNames {
    unsigned plain_words; // the set of those that are keywords nowhere
    Map meanings;         // from a name in scope to its Constructor, or to 1
    VECTOR(MapEntry) hidden;
    Strings constructors; // all so far, in scope or not
    Terms matches;        // likewise
};

// A name that `:=` follows is that of a reference, and so neither a keyword nor a constructor.
bool names_at_word(const Lexer *lexer, Word word);
const Constructor *names_constructor_here(const Lexer *lexer);

const Constructor *names_constructor(const Lexer *lexer, Name name);

// Fails if it is the name of a constructor.
void names_bind(Lexer *lexer, Token variable);
void names_declare(Lexer *lexer, const Constructor *constructor);

// A scope ends with names_leave(lexer, mark), where the mark was taken as it began.
size_t names_mark(const Lexer *lexer);
void names_leave(Lexer *lexer, size_t mark);

bool name_is_capitalised(Name name);
