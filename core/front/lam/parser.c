// Recursive descent. A form that starts with a keyword or a λ is an atom that reaches as far right
// as it can, so `f \x. x` and `1 + if a then b else c` need no parentheses.
#include "core/front/lam/parser.h"

#include "core/syntax/operators.h"

#include "core/support/map.h"

static bool at_minus(const Lexer *lexer) {
    return lexer->token.kind == TOKEN_OPERATOR && string_equal(lexer->token.name, "-");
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
    const Term *host = term_located(term_host(host_named(spelling)->id), offset);
    return term_apply(term_located(term_apply(host, left), left->offset), right);
}

static const Term *parse_integer(Lexer *lexer, bool negative) {
    Token token = lexer_advance(lexer);
    if (token.magnitude > (uint64_t)INTEGER_MAX + negative)
        fail_at(lexer->source, token.offset, "this integer does not fit in 63 bits");
    int64_t magnitude = (int64_t)token.magnitude;
    return term_located(term_constant(make_integer(negative ? -magnitude : magnitude)),
                        token.offset);
}

// function = name* SEPARATOR expression, where the separator is "=" in a let and "." after a λ
static const Term *parse_function(Lexer *lexer, TokenKind separator) {
    if (lexer->token.kind == TOKEN_NAME) {
        Token parameter = lexer_advance(lexer);
        lexer_nest(lexer);
        const Term *body = parse_function(lexer, separator);
        lexer_unnest(lexer);
        return term_located(term_lambda(parameter.name, body), parameter.offset);
    }
    if (separator != TOKEN_DOT || !lexer_accept(lexer, TOKEN_ARROW))
        lexer_expect(lexer, separator, "or a parameter");
    return parse_expression(lexer);
}

// lambda = "\" name function
static const Term *parse_lambda(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    Name parameter = lexer_expect(lexer, TOKEN_NAME, "for the parameter").name;
    return term_located(term_lambda(parameter, parse_function(lexer, TOKEN_DOT)), offset);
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
        const Term *value = parse_function(lexer, TOKEN_DEFINE);
        if (value->kind != TERM_LAMBDA)
            fail_at(lexer->source, name.offset,
                    "`let rec` defines functions only: `%s` needs a parameter", name.name);
        vector_push(&parsed, (Binding){name.name, value});
    } while (lexer_accept(lexer, TOKEN_AND));
    expect_in(lexer, offset, "or `and` after a definition of `let rec`");
    return term_located(term_letrec(parsed.count, parsed.items, parse_expression(lexer)), offset);
}

// let = "let" name function (";" name function)* "in" expression
static const Term *parse_let(Lexer *lexer) {
    size_t offset = lexer_advance(lexer).offset;
    if (lexer_accept(lexer, TOKEN_REC))
        return parse_letrec(lexer, offset);
    const Term *whole = NULL;
    const Term **rest = &whole;
    do {
        Name name = lexer_expect(lexer, TOKEN_NAME, "to define").name;
        Term *let = term_let(name, parse_function(lexer, TOKEN_DEFINE), NULL);
        *rest = term_located(let, offset);
        rest = &let->let.body;
    } while (lexer_accept(lexer, TOKEN_SEMICOLON));
    expect_in(lexer, offset, "or `;` after a definition of `let`");
    *rest = parse_expression(lexer);
    return whole;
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
    Name parameter = lexer_expect(lexer, TOKEN_NAME, "for the escape function").name;
    lexer_expect(lexer, TOKEN_IN, "after the name of the escape function");
    return term_located(term_escape(parameter, parse_expression(lexer)), offset);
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
    if (host_named(spelling))
        return term_located(term_host(host_named(spelling)->id), offset);
    Name left = name_of("a");
    Name right = name_of("b");
    const Term *body =
        combine(spelling, offset, term_located(term_variable(left), offset), term_variable(right));
    return term_located(term_lambda(left, term_lambda(right, body)), offset);
}

// group = "(" operator ")" | "(" expression ")"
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
    const Term *inner = parse_expression(lexer);
    lexer_close(lexer, offset);
    return inner;
}

// named = name | name ":=" expression
static const Term *parse_named(Lexer *lexer) {
    Token name = lexer_advance(lexer);
    if (!lexer_accept(lexer, TOKEN_ASSIGN))
        return term_located(term_variable(name.name), name.offset);
    return term_located(term_set(store_reference(name.name), parse_expression(lexer)), name.offset);
}

// atom = integer | "true" | "false" | "!" name | named | list | group | lambda | conditional
//      | let | letrec | block | escape
// NULL if no atom starts here.
static const Term *parse_atom(Lexer *lexer) {
    size_t offset = lexer->token.offset;
    switch (lexer->token.kind) {
    case TOKEN_INTEGER:
        return parse_integer(lexer, false);
    case TOKEN_TRUE:
    case TOKEN_FALSE:
        return term_located(term_constant(make_boolean(lexer_advance(lexer).kind == TOKEN_TRUE)),
                            offset);
    case TOKEN_BANG:
        lexer_advance(lexer);
        return term_located(
            term_get(store_reference(lexer_expect(lexer, TOKEN_NAME, "of a reference").name)),
            offset);
    case TOKEN_NAME:
        return lexer->token.name == lexer->stop_word ? NULL : parse_named(lexer);
    case TOKEN_OPEN_LIST:
        return parse_list(lexer);
    case TOKEN_OPEN:
        return parse_group(lexer);
    case TOKEN_LAMBDA:
        return parse_lambda(lexer);
    case TOKEN_IF:
        return parse_conditional(lexer);
    case TOKEN_LET:
        return parse_let(lexer);
    case TOKEN_BEGIN:
        return parse_block(lexer);
    case TOKEN_ESCAPE:
        return parse_escape(lexer);
    default:
        return NULL;
    }
}

// operand = "-" integer | "-" operand | atom+
static const Term *parse_operand(Lexer *lexer) {
    if (at_minus(lexer)) {
        size_t offset = lexer_advance(lexer).offset;
        if (lexer->token.kind == TOKEN_INTEGER)
            return parse_integer(lexer, true);
        lexer_nest(lexer);
        const Term *negated = parse_operand(lexer);
        lexer_unnest(lexer);
        return term_binary(HOST_SUBTRACT, term_located(term_constant(make_integer(0)), offset),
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
