// Recursive descent. A form that starts with a keyword or a λ is an atom that reaches as far right
// as it can, so `f \x. x` and `1 + if a then b else c` need no parentheses.
#include "core/front/lam/parser.h"

#include <stdlib.h>
#include <string.h>

#include "core/front/lam/patterns.h"
#include "core/syntax/literal.h"
#include "core/syntax/operators.h"

static bool at_operator(const Lexer *lexer, const char *spelling) {
    return lexer->token.kind == TOKEN_OPERATOR && string_equal(lexer->token.name, spelling);
}

static const Term *function_named(const char *spelling, size_t offset) {
    return term_located(term_constant((Value)library_find(spelling)), offset);
}

// The spelling of the binary operator here, or NULL.
static const char *operator_here(const Lexer *lexer) {
    if (lexer->token.kind == TOKEN_DEFINE)
        return "==";
    return lexer->token.kind == TOKEN_OPERATOR ? lexer->token.name : NULL;
}

// The operator is at `offset`; the whole starts where `left` does.
static const Term *combine(const char *spelling, size_t offset, const Term *left,
                           const Term *right) {
    if (string_equal(spelling, "&&"))
        return term_if(left, right, term_constant(VALUE_FALSE));
    if (string_equal(spelling, "||"))
        return term_if(left, term_constant(VALUE_TRUE), right);
    const Term *host = function_named(spelling, offset);
    return term_apply(term_located(term_apply(host, left), left->offset), right);
}

// NULL if none starts here.
static const Term *parse_literal(Lexer *lexer, bool sign) {
    size_t offset = lexer->token.offset;
    Value literal;
    return lexer_accept_literal(lexer, sign, &literal)
               ? term_located(term_constant(literal), offset)
               : NULL;
}

static const Term *parse_function(Lexer *lexer, TokenKind separator);

static const Term *parse_abstraction(Lexer *lexer, Token parameter, TokenKind separator,
                                     size_t offset) {
    size_t mark = names_mark(lexer);
    names_bind(lexer, parameter);
    const Term *body = parse_function(lexer, separator);
    names_leave(lexer, mark);
    return term_located(term_lambda(parameter.name, body), offset);
}

// function = name* SEPARATOR expression, where the separator is "=" in a let and "." after a λ
static const Term *parse_function(Lexer *lexer, TokenKind separator) {
    if (lexer->token.kind == TOKEN_NAME) {
        Token parameter = lexer_advance(lexer);
        lexer_nest(lexer);
        const Term *function = parse_abstraction(lexer, parameter, separator, parameter.offset);
        lexer_unnest(lexer);
        return function;
    }
    if (separator != TOKEN_DOT || !lexer_accept(lexer, TOKEN_ARROW))
        lexer_expect(lexer, separator, "or a parameter");
    return parse_expression(lexer);
}

// lambda = "\" name function
static const Term *parse_lambda(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    Token parameter = lexer_expect(lexer, TOKEN_NAME, "for the parameter");
    return parse_abstraction(lexer, parameter, TOKEN_DOT, offset);
}

// conditional = "if" expression "then" expression "else" expression "fi"?
static const Term *parse_conditional(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    const Term *test = parse_expression(lexer);
    lexer_expect(lexer, TOKEN_THEN, "after the test of `if`");
    const Term *then = parse_expression(lexer);
    lexer_expect(lexer, TOKEN_ELSE, "after the first branch of `if`");
    const Term *otherwise = parse_expression(lexer);
    lexer_accept(lexer, TOKEN_FI);
    return term_located(term_if(test, then, otherwise), offset);
}

// A definition takes in all that follows it, so the end of the text is far from the fault.
static void expect_in(Lexer *lexer, size_t let_offset, const char *purpose) {
    if (lexer->token.kind == TOKEN_EOF)
        lexer_fail(lexer, let_offset, "this `let` has no `in`");
    lexer_expect(lexer, TOKEN_IN, purpose);
}

// letrec = "let" "rec" name function ("and" name function)* "in" expression
static const Term *parse_letrec(Lexer *lexer, size_t offset) {
    VECTOR(Binding) parsed = {0};
    Map defined = {0};
    do {
        Token name = lexer_expect(lexer, TOKEN_NAME, "to define");
        if (map_put(&defined, name.name, true))
            fail_at(lexer->source, name.offset, "`%s` is defined twice in one `let rec`",
                    name.name);
        names_bind(lexer, name);
        const Term *value = parse_function(lexer, TOKEN_DEFINE);
        if (value->kind != TERM_LAMBDA)
            fail_at(lexer->source, name.offset,
                    "`let rec` defines functions only: `%s` needs a parameter", name.name);
        vector_push(&parsed, (Binding){name.name, value});
    } while (lexer_accept(lexer, TOKEN_AND));
    expect_in(lexer, offset, "or `and` after a definition of `let rec`");
    return term_located(term_letrec(parsed.count, parsed.items, parse_expression(lexer)), offset);
}

static const Term *make_match(Lexer *lexer, const Term *subject, const Arms *arms, size_t offset) {
    const Term *match = term_match(subject, arms, offset);
    vector_push(&lexer->names->matches, match);
    return match;
}

typedef struct {
    size_t offset;
    Name name; // NULL if it has a pattern
    Arm arm;
    const Term *value;
} Definition;

// definition = name function | pattern "=" expression, where the pattern is in parentheses
static Definition parse_definition(Lexer *lexer) {
    size_t offset = lexer->token.offset;
    if (lexer->names && lexer->token.kind == TOKEN_OPEN) {
        ParsedPattern parsed = parse_pattern(lexer);
        lexer_expect(lexer, TOKEN_DEFINE, "after the pattern");
        const Term *value = parse_expression(lexer);
        return (Definition){offset, NULL, pattern_bind(lexer, &parsed), value};
    }
    Token name = lexer_expect(lexer, TOKEN_NAME, "to define");
    const Term *value = parse_function(lexer, TOKEN_DEFINE);
    names_bind(lexer, name);
    return (Definition){offset, name.name, .value = value};
}

// let = "let" definition (";" definition)* "in" expression
static const Term *parse_let(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    if (lexer_accept(lexer, TOKEN_REC))
        return parse_letrec(lexer, offset);
    VECTOR(Definition) definitions = {0};
    do
        vector_push(&definitions, parse_definition(lexer));
    while (lexer_accept(lexer, TOKEN_SEMICOLON));
    expect_in(lexer, offset, "or `;` after a definition of `let`");
    const Term *term = parse_expression(lexer);
    for (size_t i = definitions.count; i-- > 0;) {
        Definition *definition = &definitions.items[i];
        definition->arm.body = term;
        term = definition->name
                   ? term_located(term_let(definition->name, definition->value, term), offset)
                   : make_match(lexer, definition->value, &(Arms){&definition->arm, 1, 1},
                                definition->offset);
    }
    return term;
}

// match = "match" expression "with" "|"? arm ("|" arm)* "end"
// arm = pattern "->" expression
static const Term *parse_match(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    const Term *subject = parse_expression(lexer);
    if (!names_at_word(lexer, WORD_WITH))
        lexer_fail_expected(lexer, map_get(&lexer->names->meanings, name_of("with"))
                                       ? "`with`, but a variable has that name here"
                                       : "`with` after the subject of `match`");
    lexer_advance(lexer);
    lexer_accept(lexer, TOKEN_BAR);
    Arms arms = {0};
    do {
        size_t mark = names_mark(lexer);
        ParsedPattern parsed = parse_pattern(lexer);
        if (!lexer_accept(lexer, TOKEN_ARROW))
            lexer_fail_expected(lexer, "`->` after the pattern");
        Arm arm = pattern_bind(lexer, &parsed);
        arm.body = parse_expression(lexer);
        names_leave(lexer, mark);
        vector_push(&arms, arm);
    } while (lexer_accept(lexer, TOKEN_BAR));
    if (!lexer_accept(lexer, TOKEN_END)) {
        Position position = source_position(lexer->source, offset);
        lexer_fail_expected(lexer, string_format("`|`, or `end` to close the `match` at %zu:%zu",
                                                 position.line, position.column));
    }
    return make_match(lexer, subject, &arms, offset);
}

// data = declaration expression
static const Term *parse_data(Lexer *lexer) {
    parse_declaration(lexer);
    return parse_expression(lexer);
}

// block = "begin" expression (";" expression)* "end"
static const Term *parse_block(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    const Term *whole = parse_expression(lexer);
    for (const Term **last = &whole; lexer_accept(lexer, TOKEN_SEMICOLON);) {
        Term *sequence = term_sequence(*last, parse_expression(lexer));
        *last = term_located(sequence, offset);
        last = &sequence->sequence.second;
    }
    lexer_expect(lexer, TOKEN_END, "or `;` inside `begin`");
    return whole;
}

// escape = "escape" name "in" expression
static const Term *parse_escape(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    Token parameter = lexer_expect(lexer, TOKEN_NAME, "for the escape function");
    names_bind(lexer, parameter);
    lexer_expect(lexer, TOKEN_IN, "after the name of the escape function");
    return term_located(term_escape(parameter.name, parse_expression(lexer)), offset);
}

// list = "[" (expression ("," expression)*)? "]"
static const Term *parse_list(Lexer *lexer) {
    const Term *list = term_located(term_constant(VALUE_NIL), lexer_advance(lexer).offset);
    Terms items = {0};
    if (lexer->token.kind != TOKEN_CLOSE_LIST)
        do
            vector_push(&items, parse_expression(lexer));
        while (lexer_accept(lexer, TOKEN_COMMA));
    lexer_expect(lexer, TOKEN_CLOSE_LIST, "or `,` in a list");
    for (size_t i = items.count; i-- > 0;)
        list = term_binary(HOST_CONS, items.items[i], list);
    return list;
}

static const Term *operator_function(const char *spelling, size_t offset) {
    if (library_find(spelling))
        return function_named(spelling, offset);
    Name left = name_of("a");
    Name right = name_of("b");
    const Term *body =
        combine(spelling, offset, term_located(term_variable(left), offset), term_variable(right));
    return term_located(term_lambda(left, term_lambda(right, body)), offset);
}

// group = "(" operator ")" | "(" expression ("," expression)* ")"
static const Term *parse_group(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    const char *spelling = operator_here(lexer);
    if (spelling) {
        Lexer ahead = *lexer;
        lexer_advance(&ahead);
        if (lexer_accept(&ahead, TOKEN_CLOSE)) {
            *lexer = ahead;
            return operator_function(spelling, offset);
        }
    }
    Terms items = {0};
    do
        vector_push(&items, parse_expression(lexer));
    while (lexer_accept(lexer, TOKEN_COMMA));
    lexer_close(lexer, offset);
    if (items.count == 1)
        return items.items[0];
    return term_constructed(require_tuple(lexer, items.count, offset), &items, offset);
}

// What `match` is lowered to, for a program that tests a rule about it: a function, or the tag of a
// constructor or of the tuples of a size.
static const Term *parse_internal(Lexer *lexer) {
    Token token = lexer_advance(lexer);
    const Constructor *constructor = names_constructor(lexer, token.name);
    unsigned long size = strtoul(token.name, NULL, 10);
    if (size >= 2 && !token.name[strspn(token.name, "0123456789")])
        constructor = require_tuple(lexer, size, token.offset);
    if (constructor)
        return term_located(term_constant(constructor->tag), token.offset);
    if (!library_find(token.name) || library_find_public(token.name))
        lexer_fail(lexer, token.offset, "unexpected character `@` (U+0040)");
    return function_named(token.name, token.offset);
}

// Ends the scope of the names that `parse` binds.
static const Term *parse_scoped(Lexer *lexer, const Term *(*parse)(Lexer *)) {
    size_t mark = names_mark(lexer);
    const Term *term = parse(lexer);
    names_leave(lexer, mark);
    return term;
}

// named = data | match | constructor | name | name ":=" expression
static const Term *parse_named(Lexer *lexer) {
    if (lexer->token.name == lexer->stop_word || names_at_word(lexer, WORD_WITH))
        return NULL;
    if (names_at_word(lexer, WORD_DATA))
        return parse_scoped(lexer, parse_data);
    if (names_at_word(lexer, WORD_MATCH))
        return parse_match(lexer);
    const Constructor *constructor = names_constructor_here(lexer);
    Token name = lexer_advance(lexer);
    if (constructor)
        return term_constructor(constructor, name.offset);
    if (!lexer_accept(lexer, TOKEN_ASSIGN))
        return term_located(term_variable(name.name), name.offset);
    return term_located(term_set(store_reference(name.name), parse_expression(lexer)), name.offset);
}

// atom = literal | "!" name | "@" name | named | list | group | lambda | conditional
//      | let | letrec | block | escape
// NULL if no atom starts here.
static const Term *parse_atom(Lexer *lexer) {
    size_t offset = lexer->token.offset;
    switch (lexer->token.kind) {
    case TOKEN_INTERNAL:
        return parse_internal(lexer);
    case TOKEN_BANG:
        lexer_advance(lexer);
        return term_located(
            term_get(store_reference(lexer_expect(lexer, TOKEN_NAME, "of a reference").name)),
            offset);
    case TOKEN_NAME:
        return parse_named(lexer);
    case TOKEN_OPEN_LIST:
        return parse_list(lexer);
    case TOKEN_OPEN:
        return parse_group(lexer);
    case TOKEN_LAMBDA:
        return parse_lambda(lexer);
    case TOKEN_IF:
        return parse_conditional(lexer);
    case TOKEN_LET:
        return parse_scoped(lexer, parse_let);
    case TOKEN_BEGIN:
        return parse_block(lexer);
    case TOKEN_ESCAPE:
        return parse_scoped(lexer, parse_escape);
    default:
        return parse_literal(lexer, false);
    }
}

// operand = "-" number | ("-" | "-.") operand | atom+
static const Term *parse_operand(Lexer *lexer) {
    if (at_operator(lexer, "-") || at_operator(lexer, "-.")) {
        const Term *number = parse_literal(lexer, true);
        if (number)
            return number;
        Token minus = lexer_advance(lexer);
        Value zero = minus.name[1] ? literal_float(-0.0) : make_integer(0);
        lexer_nest(lexer);
        const Term *negated = parse_operand(lexer);
        lexer_unnest(lexer);
        return combine(minus.name, minus.offset, term_located(term_constant(zero), minus.offset),
                       negated);
    }
    const Term *term = parse_atom(lexer);
    if (!term)
        lexer_fail_expected(lexer, "an expression");
    for (const Term *argument; (argument = parse_atom(lexer));)
        term = term_apply(term, argument);
    return term;
}

// binary = operand (operator operand)*, by precedence and to the left
static const Term *parse_binary(Lexer *lexer, int weakest) {
    const Term *left = parse_operand(lexer);
    for (const char *spelling; (spelling = operator_here(lexer));) {
        int precedence = operator_precedence(spelling);
        if (precedence < weakest)
            break;
        size_t offset = lexer_advance(lexer).offset;
        left = combine(spelling, offset, left, parse_binary(lexer, precedence + 1));
    }
    return left;
}

const Term *parse_expression(Lexer *lexer) {
    lexer_nest(lexer);
    const Term *term = parse_binary(lexer, 0);
    lexer_unnest(lexer);
    return term;
}
