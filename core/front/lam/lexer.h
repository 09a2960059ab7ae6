// Tokens of programs and of rule files. Mathematical spellings, such as λ ≤ × →, give the same
// tokens as their ASCII forms.
#pragma once

#include "core/runtime/value.h"
#include "core/support/name.h"
#include "core/support/source.h"

// Identifier, spelling.
#define KEYWORD_TOKENS(X) \
    X(LET, "let")         \
    X(IN, "in")           \
    X(REC, "rec")         \
    X(AND, "and")         \
    X(IF, "if")           \
    X(THEN, "then")       \
    X(ELSE, "else")       \
    X(FI, "fi")           \
    X(BEGIN, "begin")     \
    X(END, "end")         \
    X(ESCAPE, "escape")   \
    X(TRUE, "true")       \
    X(FALSE, "false")

#define PUNCTUATION_TOKENS(X) \
    X(LAMBDA, "\\")           \
    X(DOT, ".")               \
    X(ARROW, "=>")            \
    X(OPEN, "(")              \
    X(CLOSE, ")")             \
    X(OPEN_LIST, "[")         \
    X(CLOSE_LIST, "]")        \
    X(COMMA, ",")             \
    X(SEMICOLON, ";")         \
    X(COLON, ":")             \
    X(DEFINE, "=")            \
    X(BANG, "!")              \
    X(BAR, "|")               \
    X(ASSIGN, ":=")

typedef enum {
    TOKEN_EOF,
    TOKEN_NAME,
    TOKEN_INTEGER,
    TOKEN_FLOAT,
    TOKEN_STRING,
    TOKEN_INTERNAL, // `@field` or `@Node`; its name is what follows the `@`
    TOKEN_OPERATOR,
#define X(identifier, spelling) TOKEN_##identifier,
    KEYWORD_TOKENS(X) PUNCTUATION_TOKENS(X)
#undef X
} TokenKind;

typedef struct {
    TokenKind kind;
    size_t offset;
    size_t length;
    Name name;          // of a name or a keyword; of an operator, its ASCII spelling
    uint64_t magnitude; // of an integer; UINT64_MAX if it has more than 64 bits
    Value literal;      // of a float or a string
} Token;

#define ELLIPSIS "…"

typedef struct ProgramNames ProgramNames; // see names.h

typedef struct {
    const Source *source;
    size_t end;
    // For other people's λ files: any run of letters and digits is a name, except `let` and `in`.
    bool plain_names;
    bool sequences;      // in a rule file a name may end in an ELLIPSIS, which `...` also spells
    Name stop_word;      // a name that ends an expression, such as `where`; or NULL
    size_t nesting;      // of the parser
    Token token;         // the current one
    size_t consumed;     // where the one before it ends
    ProgramNames *names; // NULL in a rule file and in another dialect
} Lexer;

// A lexer on its first token of source->text[start, end).
Lexer lexer_start(const Source *source, size_t start, size_t end, bool plain_names);

// The same for all of a program in our own syntax.
Lexer lexer_start_program(const Source *source, ProgramNames *names);

// Whether a line has ended since the token before.
bool lexer_starts_line(const Lexer *lexer);

// Moves on, and returns the token that was current.
Token lexer_advance(Lexer *lexer);
bool lexer_accept(Lexer *lexer, TokenKind kind);
bool lexer_accept_word(Lexer *lexer, const char *word); // a name that is no keyword

// Takes a number, a string or a boolean. With `sign`, a `-` before a number belongs to it.
bool lexer_accept_literal(Lexer *lexer, bool sign, Value *literal);

// Takes a token of this kind, or fails with "expected `)` PURPOSE, found ...".
Token lexer_expect(Lexer *lexer, TokenKind kind, const char *purpose);
_Noreturn void lexer_fail_expected(const Lexer *lexer, const char *expected);

// Takes the `)` for the `(` at the offset `opened`, or fails.
void lexer_close(Lexer *lexer, size_t opened);

// Like fail_at, with a hint if the fault comes of a habit from another language.
_Noreturn void lexer_fail(const Lexer *lexer, size_t offset, const char *message);

// Parsers call these around each recursion; past MAX_NESTING the first fails.
enum { MAX_NESTING = 1000000 };
void lexer_nest(Lexer *lexer);
void lexer_unnest(Lexer *lexer);
