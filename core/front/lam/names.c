#include "core/front/lam/names.h"

#include <unictype.h>
#include <unistr.h>

enum { A_VARIABLE = 1 };

const char *const word_spellings[WORD_COUNT] = {"data", "match", "with"};

static bool is_assigned(const Lexer *lexer) {
    Lexer ahead = *lexer;
    lexer_advance(&ahead);
    return ahead.token.kind == TOKEN_ASSIGN;
}

bool names_at_word(const Lexer *lexer, Word word) {
    return lexer->names && !(lexer->names->plain_words & 1U << word) &&
           lexer->token.kind == TOKEN_NAME &&
           string_equal(lexer->token.name, word_spellings[word]) &&
           !map_get(&lexer->names->meanings, lexer->token.name) && !is_assigned(lexer);
}

const Constructor *names_constructor(const Lexer *lexer, Name name) {
    intptr_t meaning = lexer->names ? map_get(&lexer->names->meanings, name) : 0;
    return meaning == A_VARIABLE ? NULL : (const Constructor *)meaning;
}

const Constructor *names_constructor_here(const Lexer *lexer) {
    const Constructor *constructor = names_constructor(lexer, lexer->token.name);
    return constructor && !is_assigned(lexer) ? constructor : NULL;
}

static void give_meaning(ProgramNames *names, Name name, intptr_t meaning) {
    vector_push(&names->hidden, (MapEntry){name, map_put(&names->meanings, name, meaning)});
}

void names_bind(Lexer *lexer, Token variable) {
    if (names_constructor(lexer, variable.name))
        fail_at(lexer->source, variable.offset,
                "`%s` is a constructor, so it cannot name a variable; to take a value apart, write "
                "`let (%s ...) = value` or `match`",
                variable.name, variable.name);
    if (lexer->names)
        give_meaning(lexer->names, variable.name, A_VARIABLE);
}

void names_declare(Lexer *lexer, const Constructor *constructor) {
    give_meaning(lexer->names, constructor->name, (intptr_t)constructor);
    vector_push(&lexer->names->constructors, constructor->name);
}

size_t names_mark(const Lexer *lexer) {
    return lexer->names ? lexer->names->hidden.count : 0;
}

void names_leave(Lexer *lexer, size_t mark) {
    while (names_mark(lexer) > mark) {
        MapEntry hidden = lexer->names->hidden.items[--lexer->names->hidden.count];
        map_put(&lexer->names->meanings, hidden.key, hidden.value);
    }
}

bool name_is_capitalised(Name name) {
    ucs4_t first;
    u8_strmbtouc(&first, (const uint8_t *)name);
    return uc_is_general_category(first, UC_UPPERCASE_LETTER) ||
           uc_is_general_category(first, UC_TITLECASE_LETTER);
}
