// term = atom+
// atom = name | "(" term ")" | "\" name "." term | "let" definition (";" definition)* "in" term
//
// lambda-n-ways has `true`, `false` and `if a then b else c` built in, except where a file binds
// those names. In AIT the dot is optional, a last ";" is allowed, and a definition that mentions
// its own name is recursive.
#include "core/front/lam/dialect.h"

#include "core/support/map.h"

typedef struct {
    Lexer *lexer;
    bool ait;
    bool ends_with_line; // the term being read does, unless it is incomplete
    Map scope;           // from a name to its Uses
} DialectReader;

typedef struct {
    size_t count;
} Uses;

static const Term *read_term(DialectReader *reader);

// A term that some later token must close, and so no line end can.
static const Term *read_enclosed(DialectReader *reader) {
    bool ends_with_line = reader->ends_with_line;
    reader->ends_with_line = false;
    lexer_nest(reader->lexer);
    const Term *term = read_term(reader);
    lexer_unnest(reader->lexer);
    reader->ends_with_line = ends_with_line;
    return term;
}

// Reads a term with `name` bound, and counts how often it is used there.
static const Term *read_scope(DialectReader *reader, Name name,
                              const Term *(*read)(DialectReader *), Uses *uses) {
    intptr_t outer = map_put(&reader->scope, name, (intptr_t)uses);
    lexer_nest(reader->lexer);
    const Term *term = read(reader);
    lexer_unnest(reader->lexer);
    map_put(&reader->scope, name, outer);
    return term;
}

static bool at_builtin(const DialectReader *reader, const char *word) {
    const Token *token = &reader->lexer->token;
    return !reader->ait && token->kind == TOKEN_NAME && string_equal(token->name, word) &&
           !map_get(&reader->scope, token->name);
}

static const Term *read_after(DialectReader *reader, const char *word,
                              const Term *(*read)(DialectReader *)) {
    if (!at_builtin(reader, word))
        lexer_fail_expected(reader->lexer, string_format("`%s`", word));
    lexer_advance(reader->lexer);
    lexer_nest(reader->lexer);
    const Term *term = read(reader);
    lexer_unnest(reader->lexer);
    return term;
}

// \f (\x x x) (\x f (x x))
static const Term *fixed_point_combinator(size_t offset) {
    const Term *f = term_located(term_variable(name_of("f")), offset);
    const Term *x = term_located(term_variable(name_of("x")), offset);
    const Term *unroll = term_lambda(x->variable.name, term_apply(f, term_apply(x, x)));
    const Term *omega = term_located(term_lambda(x->variable.name, term_apply(x, x)), offset);
    return term_located(term_lambda(f->variable.name, term_apply(omega, unroll)), offset);
}

static const Term *read_definitions(DialectReader *reader);

static const Term *read_after_definition(DialectReader *reader) {
    Lexer *lexer = reader->lexer;
    if (lexer_accept(lexer, TOKEN_SEMICOLON) && !(reader->ait && lexer->token.kind == TOKEN_IN))
        return read_definitions(reader);
    lexer_expect(lexer, TOKEN_IN, "or `;` after a definition of `let`");
    return read_term(reader);
}

static const Term *read_definitions(DialectReader *reader) {
    size_t offset = reader->lexer->token.offset;
    Name name = lexer_expect(reader->lexer, TOKEN_NAME, "to define").name;
    lexer_expect(reader->lexer, TOKEN_DEFINE, "after the name to define");
    Uses uses = {0};
    const Term *value =
        reader->ait ? read_scope(reader, name, read_term, &uses) : read_enclosed(reader);
    if (uses.count > 0)
        value = term_apply(fixed_point_combinator(offset), term_lambda(name, value));
    const Term *body = read_scope(reader, name, read_after_definition, &uses);
    return term_located(term_let(name, value, body), offset);
}

static const Term *read_name(DialectReader *reader) {
    if (at_builtin(reader, "then") || at_builtin(reader, "else"))
        return NULL;
    if (at_builtin(reader, "if")) {
        const Term *test = read_after(reader, "if", read_enclosed);
        const Term *then = read_after(reader, "then", read_enclosed);
        return term_if(test, then, read_after(reader, "else", read_term));
    }
    bool truth = at_builtin(reader, "true");
    bool boolean = truth || at_builtin(reader, "false");
    Token token = lexer_advance(reader->lexer);
    if (boolean)
        return term_located(term_constant(make_boolean(truth)), token.offset);
    Uses *uses = (Uses *)map_get(&reader->scope, token.name);
    if (uses)
        uses->count++;
    return term_located(term_variable(token.name), token.offset);
}

// NULL if no atom starts here.
static const Term *read_atom(DialectReader *reader) {
    Lexer *lexer = reader->lexer;
    size_t offset = lexer->token.offset;
    if (lexer->token.kind == TOKEN_NAME)
        return read_name(reader);
    if (lexer_accept(lexer, TOKEN_LET))
        return read_definitions(reader);
    if (lexer_accept(lexer, TOKEN_LAMBDA)) {
        Name parameter = lexer_expect(lexer, TOKEN_NAME, "for the parameter").name;
        if (reader->ait)
            lexer_accept(lexer, TOKEN_DOT);
        else
            lexer_expect(lexer, TOKEN_DOT, "after the parameter");
        const Term *body = read_scope(reader, parameter, read_term, &(Uses){0});
        return term_located(term_lambda(parameter, body), offset);
    }
    if (!lexer_accept(lexer, TOKEN_OPEN))
        return NULL;
    const Term *inner = read_enclosed(reader);
    lexer_close(lexer, offset);
    return inner;
}

static const Term *read_argument(DialectReader *reader) {
    return reader->ends_with_line && lexer_starts_line(reader->lexer) ? NULL : read_atom(reader);
}

static const Term *read_term(DialectReader *reader) {
    const Term *term = read_atom(reader);
    if (!term)
        lexer_fail_expected(reader->lexer, "a term");
    for (const Term *argument; (argument = read_argument(reader));)
        term = term_apply(term, argument);
    return term;
}

const Term *dialect_parse_n_ways(Lexer *lexer) {
    return read_term(&(DialectReader){.lexer = lexer});
}

const Term *dialect_parse_ait(Lexer *lexer) {
    return read_term(&(DialectReader){.lexer = lexer, .ait = true});
}

const Term *dialect_parse_line(Lexer *lexer) {
    return read_term(&(DialectReader){.lexer = lexer, .ends_with_line = true});
}
