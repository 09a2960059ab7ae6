#include "core/front/lam/lexer.h"

#include <ctype.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "core/front/lam/habits.h"
#include "core/front/lam/literals.h"
#include "core/library/floats.h"
#include "core/syntax/literal.h"
#include "core/syntax/operators.h"

typedef struct {
    const char *spelling;
    TokenKind kind;
} Spelling;

#define X(identifier, spelling) {spelling, TOKEN_##identifier},
static const Spelling keywords[] = {KEYWORD_TOKENS(X)};
static const Spelling punctuation[] = {PUNCTUATION_TOKENS(X)};
#undef X

typedef struct {
    const char *written;
    const char *meant;
} Alias;

static const Alias symbol_aliases[] = {
    {"λ", "\\"}, {"𝜆", "\\"}, {"𝛌", "\\"}, {"->", "=>"}, {"→", "=>"}, {"⟶", "=>"},
    {"⇒", "=>"}, {"⟹", "=>"}, {"↦", "=>"}, {"≤", "<="},  {"⩽", "<="}, {"≥", ">="},
    {"⩾", ">="}, {"≠", "!="}, {"−", "-"},  {"–", "-"},   {"‐", "-"},  {"‑", "-"},
    {"×", "*"},  {"∗", "*"},  {"÷", "/"},  {"∧", "&&"},  {"∨", "||"}, {"≔", ":="},
};

// Primes as word processors set them, and the ligatures of a PDF.
static const Alias name_aliases[] = {{"′", "'"},   {"’", "'"},   {"″", "''"},
                                     {"‴", "'''"}, {"ﬀ", "ff"},  {"ﬁ", "fi"},
                                     {"ﬂ", "fl"},  {"ﬃ", "ffi"}, {"ﬄ", "ffl"}};

static bool text_at_is(const Lexer *lexer, size_t at, const char *spelling) {
    const char *text = lexer->source->text + at;
    return text[0] == spelling[0] && strlen(spelling) <= lexer->end - at &&
           string_starts_with(text, spelling);
}

static const Alias *find_alias(const Lexer *lexer, size_t at, const Alias *aliases, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (text_at_is(lexer, at, aliases[i].written))
            return &aliases[i];
    return NULL;
}

static ucs4_t character_at(const Lexer *lexer, size_t at, size_t *length) {
    ucs4_t character;
    const uint8_t *text = (const uint8_t *)lexer->source->text;
    *length = (size_t)u8_mbtouc(&character, text + at, lexer->end - at);
    return character;
}

static bool is_blank(ucs4_t character) {
    enum { END_OF_FILE_MARK = 0x1A };
    if (character < 0x80)
        return isspace((int)character) || character == END_OF_FILE_MARK;
    return uc_is_property_white_space(character) || uc_is_property_zero_width(character);
}

static size_t skip_blanks(const Lexer *lexer, size_t at) {
    while (at < lexer->end) {
        size_t length;
        if (text_at_is(lexer, at, "--"))
            length = strcspn(lexer->source->text + at, "\n");
        else if (!is_blank(character_at(lexer, at, &length)))
            return at;
        at += length;
    }
    return lexer->end;
}

// The bytes that the character at `at` takes if it belongs in a name there, else 0.
static size_t name_character(const Lexer *lexer, size_t at, bool first) {
    if (at >= lexer->end)
        return 0;
    size_t length;
    ucs4_t character = character_at(lexer, at, &length);
    bool letter;
    bool follower;
    if (character < 0x80) {
        letter = isalpha((int)character) || character == '_';
        follower = isdigit((int)character) || character == '\'';
    } else {
        letter = uc_is_general_category(character, UC_LETTER) &&
                 !find_alias(lexer, at, symbol_aliases, LENGTH(symbol_aliases));
        follower = uc_is_general_category(character, UC_MARK) ||
                   uc_is_general_category(character, UC_OTHER_NUMBER) || // ₂ and ²
                   find_alias(lexer, at, name_aliases, LENGTH(name_aliases));
    }
    return letter || (follower && (!first || lexer->plain_names)) ? length : 0;
}

static Name fold_aliases(const Lexer *lexer, size_t at, size_t end) {
    Text folded = {0};
    while (at < end) {
        const Alias *alias = find_alias(lexer, at, name_aliases, LENGTH(name_aliases));
        if (alias)
            text_add(&folded, alias->meant);
        else
            text_add_char(&folded, lexer->source->text[at]);
        at += alias ? strlen(alias->written) : 1;
    }
    return name_of(text_string(&folded));
}

static Token scan_name(const Lexer *lexer, size_t start) {
    size_t end = start;
    bool ascii = true;
    for (size_t length; (length = name_character(lexer, end, end == start)) > 0; end += length)
        ascii &= length == 1;
    Token token = {.kind = TOKEN_NAME, .offset = start, .length = end - start};
    token.name = ascii ? name_from_bytes(lexer->source->text + start, token.length)
                       : fold_aliases(lexer, start, end);
    for (size_t i = 0; i < LENGTH(keywords); i++) {
        TokenKind kind = keywords[i].kind;
        bool reserved = !lexer->plain_names || kind == TOKEN_LET || kind == TOKEN_IN;
        if (reserved && string_equal(keywords[i].spelling, token.name))
            token.kind = kind;
    }
    _Static_assert(sizeof ELLIPSIS == sizeof "...", "both spellings have one length");
    if (lexer->sequences && token.kind == TOKEN_NAME &&
        (text_at_is(lexer, end, ELLIPSIS) || text_at_is(lexer, end, "..."))) {
        token.name = name_of(string_format("%s" ELLIPSIS, token.name));
        token.length += strlen(ELLIPSIS);
    }
    return token;
}

static Token scan_literal(const Lexer *lexer, size_t start) {
    Span span = {lexer->source, lexer->end};
    bool is_string = text_at_is(lexer, start, "\"");
    Literal literal = is_string ? scan_string(span, start) : scan_number(span, start);
    if (!is_string && name_character(lexer, start + literal.length, false))
        lexer_fail(lexer, start, "a name cannot start with a digit");
    TokenKind kind = is_string ? TOKEN_STRING : literal.object ? TOKEN_FLOAT : TOKEN_INTEGER;
    return (Token){kind, start, literal.length, NULL, literal.magnitude, literal.object};
}

static bool at_literal(const Lexer *lexer, size_t at) {
    char first = lexer->source->text[at];
    return isdigit((unsigned char)first) || (first == '"' && !lexer->plain_names);
}

static bool at_internal(const Lexer *lexer, size_t at) {
    return lexer->names && text_at_is(lexer, at, "@") && name_character(lexer, at + 1, false);
}

static Token scan_internal(const Lexer *lexer, size_t start) {
    size_t end = start + 1;
    for (size_t length; (length = name_character(lexer, end, false)) > 0;)
        end += length;
    return (Token){TOKEN_INTERNAL, start, end - start, fold_aliases(lexer, start + 1, end)};
}

static _Noreturn void fail_character(const Lexer *lexer, size_t at) {
    size_t length;
    ucs4_t character = character_at(lexer, at, &length);
    if (text_at_is(lexer, at, SOURCE_UNDECODABLE))
        fail_at(lexer->source, at, "this is not UTF-8 text: save the file as UTF-8");
    if (!uc_is_graph(character))
        fail_at(lexer->source, at, "unexpected character U+%04X", (unsigned)character);
    lexer_fail(lexer, at,
               string_format("unexpected character `%.*s` (U+%04X)", (int)length,
                             lexer->source->text + at, (unsigned)character));
}

// The longest operator or punctuation here.
static Token scan_symbol(const Lexer *lexer, size_t start) {
    const Alias *alias = find_alias(lexer, start, symbol_aliases, LENGTH(symbol_aliases));
    Token token = {.offset = start};
    for (size_t i = 0; i < LENGTH(punctuation) + binary_operator_count; i++) {
        Spelling symbol =
            i < LENGTH(punctuation)
                ? punctuation[i]
                : (Spelling){binary_operators[i - LENGTH(punctuation)].spelling, TOKEN_OPERATOR};
        bool matches = alias ? string_equal(alias->meant, symbol.spelling)
                             : text_at_is(lexer, start, symbol.spelling);
        size_t length = matches ? strlen(alias ? alias->written : symbol.spelling) : 0;
        if (length > token.length)
            token = (Token){symbol.kind, start, length, name_of(symbol.spelling), 0};
    }
    if (token.length == 0)
        fail_character(lexer, start);
    return token;
}

// lambda-n-ways records a boolean result in quotes.
static bool at_quoted_boolean(const Lexer *lexer, size_t at) {
    return lexer->plain_names &&
           (text_at_is(lexer, at, "\"true\"") || text_at_is(lexer, at, "\"false\""));
}

static Token scan_quoted_name(const Lexer *lexer, size_t start) {
    Token token = scan_name(lexer, start + 1);
    return (Token){TOKEN_NAME, start, token.length + 2, token.name};
}

Token lexer_advance(Lexer *lexer) {
    Token previous = lexer->token;
    size_t previous_end = previous.offset + previous.length;
    size_t at = skip_blanks(lexer, previous_end);
    lexer->consumed = previous_end;
    if (at == lexer->end) // the end is shown after the last token, not after the last comment
        lexer->token = (Token){.kind = TOKEN_EOF, .offset = previous_end};
    else if (name_character(lexer, at, true))
        lexer->token = scan_name(lexer, at);
    else if (at_quoted_boolean(lexer, at))
        lexer->token = scan_quoted_name(lexer, at);
    else if (at_literal(lexer, at))
        lexer->token = scan_literal(lexer, at);
    else if (at_internal(lexer, at))
        lexer->token = scan_internal(lexer, at);
    else
        lexer->token = scan_symbol(lexer, at);
    return previous;
}

Lexer lexer_start(const Source *source, size_t start, size_t end, bool plain_names) {
    Lexer lexer = {.source = source, .end = end, .plain_names = plain_names, .token.offset = start};
    lexer_advance(&lexer);
    return lexer;
}

Lexer lexer_start_program(const Source *source, ProgramNames *names) {
    Lexer lexer = {.source = source, .end = source->length, .names = names};
    lexer_advance(&lexer);
    return lexer;
}

bool lexer_starts_line(const Lexer *lexer) {
    return memchr(lexer->source->text + lexer->consumed, '\n',
                  lexer->token.offset - lexer->consumed) != NULL;
}

bool lexer_accept(Lexer *lexer, TokenKind kind) {
    if (lexer->token.kind != kind)
        return false;
    lexer_advance(lexer);
    return true;
}

bool lexer_accept_word(Lexer *lexer, const char *word) {
    return lexer->token.kind == TOKEN_NAME && string_equal(lexer->token.name, word) &&
           lexer_accept(lexer, TOKEN_NAME);
}

static bool accept_sign(Lexer *lexer) {
    if (lexer->token.kind != TOKEN_OPERATOR || !string_equal(lexer->token.name, "-"))
        return false;
    Lexer ahead = *lexer;
    lexer_advance(&ahead);
    if (ahead.token.kind != TOKEN_INTEGER && ahead.token.kind != TOKEN_FLOAT)
        return false;
    *lexer = ahead;
    return true;
}

bool lexer_accept_literal(Lexer *lexer, bool sign, Value *literal) {
    bool negative = sign && accept_sign(lexer);
    Token token = lexer->token;
    if (token.kind == TOKEN_INTEGER && token.magnitude > (uint64_t)INTEGER_MAX + negative)
        fail_at(lexer->source, token.offset, "this integer does not fit in 63 bits");
    if (token.kind == TOKEN_INTEGER)
        *literal = make_integer(negative ? -(int64_t)token.magnitude : (int64_t)token.magnitude);
    else if (token.kind == TOKEN_FLOAT || token.kind == TOKEN_STRING)
        *literal = negative ? literal_float(-as_float(token.literal)) : token.literal;
    else if (token.kind == TOKEN_TRUE || token.kind == TOKEN_FALSE)
        *literal = make_boolean(token.kind == TOKEN_TRUE);
    else
        return false;
    lexer_advance(lexer);
    return true;
}

void lexer_fail(const Lexer *lexer, size_t offset, const char *message) {
    Symptom symptom = lexer->names ? SYMPTOM_SYNTAX : SYMPTOM_OTHER_SYNTAX;
    fail_with_notes(lexer->source, offset, message, habit_hint(lexer->source, offset, symptom));
}

void lexer_fail_expected(const Lexer *lexer, const char *expected) {
    const Token *token = &lexer->token;
    const char *found =
        lexer->end == lexer->source->length ? "the end of the input" : "the end of the line";
    if (token->kind == TOKEN_STRING)
        found = "a string";
    else if (token->kind != TOKEN_EOF)
        found = string_format("`%.*s`", (int)token->length, lexer->source->text + token->offset);
    lexer_fail(lexer, token->offset, string_format("expected %s, found %s", expected, found));
}

void lexer_close(Lexer *lexer, size_t opened) {
    if (lexer_accept(lexer, TOKEN_CLOSE))
        return;
    Position position = source_position(lexer->source, opened);
    lexer_fail_expected(
        lexer, string_format("`)` to close the `(` at %zu:%zu", position.line, position.column));
}

Token lexer_expect(Lexer *lexer, TokenKind kind, const char *purpose) {
    static const char *const descriptions[] = {[TOKEN_EOF] = "the end",
                                               [TOKEN_NAME] = "a name",
                                               [TOKEN_INTEGER] = "an integer",
                                               [TOKEN_OPERATOR] = "an operator",
#define X(identifier, spelling) [TOKEN_##identifier] = "`" spelling "`",
                                               KEYWORD_TOKENS(X) PUNCTUATION_TOKENS(X)
#undef X
    };
    if (lexer->token.kind != kind)
        lexer_fail_expected(lexer, string_format("%s %s", descriptions[kind], purpose));
    return lexer_advance(lexer);
}

void lexer_nest(Lexer *lexer) {
    if (++lexer->nesting <= MAX_NESTING)
        return;
    Position position = source_position(lexer->source, lexer->token.offset);
    fail(STATUS_DEPTH, "%s:%zu:%zu: nested too deeply: the limit is %d levels", lexer->source->name,
         position.line, position.column, MAX_NESTING);
}

void lexer_unnest(Lexer *lexer) {
    lexer->nesting--;
}
