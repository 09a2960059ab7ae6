#include "core/front/lam/patterns.h"

#include <ctype.h>

#include "core/support/suggest.h"

typedef struct {
    Lexer *lexer;
    ParsedPattern parsed;
    Map bound;
} PatternReader;

static const Pattern *read_pattern(PatternReader *reader);

static const Pattern *with_head(Value head, Patterns parts, size_t offset) {
    return NEW(Pattern, PATTERN_HEAD, (uint32_t)offset, head, parts);
}

const Constructor *require_tuple(const Lexer *lexer, size_t size, size_t offset) {
    if (size > MOST_FIELDS)
        fail_at(lexer->source, offset, "a tuple has at most %d items", MOST_FIELDS);
    return constructor_of_tuples(size);
}

static Patterns read_items(PatternReader *reader) {
    Patterns items = {0};
    do
        vector_push(&items, read_pattern(reader));
    while (lexer_accept(reader->lexer, TOKEN_COMMA));
    return items;
}

// group = "(" pattern ("," pattern)* ")"
static const Pattern *read_group(PatternReader *reader) {
    size_t offset = lexer_advance(reader->lexer).offset;
    Patterns items = read_items(reader);
    lexer_close(reader->lexer, offset);
    if (items.count == 1)
        return items.items[0];
    return with_head(require_tuple(reader->lexer, items.count, offset)->tag, items, offset);
}

// list = "[" (pattern ("," pattern)*)? "]"
static const Pattern *read_list(PatternReader *reader) {
    size_t offset = lexer_advance(reader->lexer).offset;
    Patterns items = {0};
    if (reader->lexer->token.kind != TOKEN_CLOSE_LIST)
        items = read_items(reader);
    lexer_expect(reader->lexer, TOKEN_CLOSE_LIST, "or `,` in a list");
    const Pattern *list = with_head(VALUE_NIL, (Patterns){0}, offset);
    for (size_t i = items.count; i-- > 0;) {
        Patterns parts = {0};
        vector_push(&parts, items.items[i]);
        vector_push(&parts, list);
        list = with_head(head_of_cons(), parts, offset);
    }
    return list;
}

static const Pattern *read_atom(PatternReader *reader, bool takes_fields);

static _Noreturn void fail_unknown(const Lexer *lexer, Token name) {
    Strings known = {0};
    for (size_t i = 0; i < lexer->names->constructors.count; i++)
        if (names_constructor(lexer, lexer->names->constructors.items[i]))
            vector_push(&known, lexer->names->constructors.items[i]);
    lexer_fail(lexer, name.offset,
               string_format("unknown constructor `%s`%s", name.name, suggest(name.name, &known)));
}

static const Pattern *read_constructed(PatternReader *reader, Token name, Value head,
                                       bool takes_fields) {
    Patterns parts = {0};
    for (const Pattern *part; takes_fields && (part = read_atom(reader, false));)
        vector_push(&parts, part);
    size_t arity = head_arity(head);
    if (parts.count != arity)
        lexer_fail(reader->lexer, name.offset,
                   string_format("`%s` has %zu field%s, but this pattern gives it %zu%s", name.name,
                                 arity, arity == 1 ? "" : "s", parts.count,
                                 takes_fields ? "" : "; put it in parentheses with its fields"));
    return with_head(head, parts, name.offset);
}

// named = (constructor | "cons") atom* | "_" | name
static const Pattern *read_named(PatternReader *reader, bool takes_fields) {
    Lexer *lexer = reader->lexer;
    Token name = lexer_advance(lexer);
    const Constructor *constructor = names_constructor(lexer, name.name);
    if (constructor || string_equal(name.name, "cons"))
        return read_constructed(reader, name, constructor ? constructor->tag : head_of_cons(),
                                takes_fields);
    if (name_is_capitalised(name.name))
        fail_unknown(lexer, name);
    if (string_equal(name.name, "_"))
        return NEW(Pattern, PATTERN_WILDCARD, (uint32_t)name.offset);
    if (map_put(&reader->bound, name.name, true))
        fail_at(lexer->source, name.offset, "`%s` is bound twice in one pattern", name.name);
    vector_push(&reader->parsed.variables, name);
    return NEW(Pattern, PATTERN_VARIABLE, (uint32_t)name.offset);
}

// atom = literal | group | list | named, which has no fields in a field. NULL if none starts here.
static const Pattern *read_atom(PatternReader *reader, bool takes_fields) {
    Lexer *lexer = reader->lexer;
    size_t offset = lexer->token.offset;
    if (lexer->token.kind == TOKEN_OPEN)
        return read_group(reader);
    if (lexer->token.kind == TOKEN_OPEN_LIST)
        return read_list(reader);
    if (lexer->token.kind == TOKEN_NAME)
        return read_named(reader, takes_fields);
    Value literal;
    return lexer_accept_literal(lexer, true, &literal) ? with_head(literal, (Patterns){0}, offset)
                                                       : NULL;
}

static const Pattern *read_pattern(PatternReader *reader) {
    lexer_nest(reader->lexer);
    const Pattern *pattern = read_atom(reader, true);
    if (!pattern)
        lexer_fail_expected(reader->lexer, "a pattern");
    lexer_unnest(reader->lexer);
    return pattern;
}

ParsedPattern parse_pattern(Lexer *lexer) {
    PatternReader reader = {lexer};
    reader.parsed.pattern = read_pattern(&reader);
    return reader.parsed;
}

Arm pattern_bind(Lexer *lexer, const ParsedPattern *parsed) {
    Arm arm = {parsed->pattern};
    for (size_t i = 0; i < parsed->variables.count; i++) {
        names_bind(lexer, parsed->variables.items[i]);
        vector_push(&arm.names, parsed->variables.items[i].name);
    }
    return arm;
}

// The names of fields are only for the reader.
static size_t count_fields(Lexer *lexer, Token constructor) {
    size_t count = 0;
    for (; lexer->token.kind == TOKEN_NAME; count++) {
        if (count == 0 && string_equal(lexer->token.name, "of"))
            lexer_fail(lexer, lexer->token.offset, "a constructor is followed by its fields alone");
        if (string_equal(lexer->token.name, "deriving"))
            fail_at(lexer->source, lexer->token.offset,
                    "there is no `deriving`: `==` and `show` take all data");
        lexer_advance(lexer);
    }
    if (count > MOST_FIELDS)
        fail_at(lexer->source, constructor.offset, "a constructor has at most %d fields",
                MOST_FIELDS);
    return count;
}

// declaration = "data" name name* "=" "|"? name name* ("|" name name*)* "in"
// The names after the type's stand for other types, and are also only for the reader.
void parse_declaration(Lexer *lexer) {
    lexer_advance(lexer);
    DataType *type = NEW(DataType, lexer_expect(lexer, TOKEN_NAME, "for the type").name);
    while (lexer_accept(lexer, TOKEN_NAME))
        continue;
    lexer_expect(lexer, TOKEN_DEFINE, "after the name of the type");
    lexer_accept(lexer, TOKEN_BAR);
    do {
        Token name = lexer_expect(lexer, TOKEN_NAME, "for a constructor");
        if (islower((unsigned char)name.name[0]) || name.name[0] == '_')
            fail_at(lexer->source, name.offset, "the name of a constructor starts with a capital");
        const Constructor *earlier = names_constructor(lexer, name.name);
        if (earlier && earlier->type == type)
            fail_at(lexer->source, name.offset, "`%s` is declared twice in one `data`", name.name);
        names_declare(lexer, constructor_declare(type, name.name, count_fields(lexer, name)));
    } while (lexer_accept(lexer, TOKEN_BAR));
    lexer_expect(lexer, TOKEN_IN, "or `|` after a constructor of `data`");
}
