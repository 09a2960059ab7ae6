#include "core/rules/condition.h"

#include <string.h>

typedef struct {
    Lexer *lexer;
    const Term *pattern;
    Conditions conditions;
} ConditionReader;

static bool at_word(const ConditionReader *reader, const Lexer *lexer, const char *word) {
    Name name = name_of(word);
    return lexer->token.kind == TOKEN_NAME && lexer->token.name == name &&
           !term_mentions(reader->pattern, name) && !term_binds(reader->pattern, name);
}

static bool accept_separator(Lexer *lexer) {
    return lexer_accept(lexer, TOKEN_COMMA) || lexer_accept(lexer, TOKEN_AND);
}

static bool at_operator(const Lexer *lexer) {
    return lexer->token.kind == TOKEN_OPERATOR || lexer->token.kind == TOKEN_DEFINE;
}

// Whether the list of metavariables goes on, rather than another condition starting.
static bool accept_further_metavariable(const ConditionReader *reader) {
    Lexer next = *reader->lexer;
    accept_separator(&next);
    Lexer after = next;
    if (!lexer_accept(&after, TOKEN_NAME) || !strchr("ecku", next.token.name[0]))
        return false;
    if (after.token.kind == TOKEN_IN || at_operator(&after) || at_word(reader, &after, "closed") ||
        at_word(reader, &after, "first") || lexer_accept_word(&after, "not"))
        return false;
    *reader->lexer = next;
    return true;
}

// occurrence = name (","? name)* "not"? "in" name (","? name)*
static void read_occurrence(ConditionReader *reader, Token first) {
    Lexer *lexer = reader->lexer;
    VECTOR(Token) variables = {0};
    vector_push(&variables, first);
    ConditionKind kind = CONDITION_IN;
    while (kind == CONDITION_IN && lexer->token.kind != TOKEN_IN)
        if (!accept_separator(lexer) && lexer_accept_word(lexer, "not"))
            kind = CONDITION_NOT_IN;
        else
            vector_push(&variables, lexer_expect(lexer, TOKEN_NAME,
                                                 "or `in`, `not in`, `closed` "
                                                 "or a comparison"));
    lexer_expect(lexer, TOKEN_IN, "after `not`");
    do {
        Token subject = lexer_expect(lexer, TOKEN_NAME, "after `in`");
        for (size_t i = 0; i < variables.count; i++)
            vector_push(&reader->conditions, (Condition){kind, subject, variables.items[i]});
    } while (accept_further_metavariable(reader));
}

// comparison = name ("==" | "!=" | "<" | "<=" | ">" | ">=") "-"? integer
static void read_comparison(ConditionReader *reader, Token subject) {
    Lexer *lexer = reader->lexer;
    const Host *host = host_named(lexer->token.kind == TOKEN_DEFINE ? "==" : lexer->token.name);
    if (!host || intrinsic_class(host->id) != INTRINSIC_COMPARISON)
        lexer_fail_expected(lexer, "a comparison: == != < <= > or >=");
    lexer_advance(lexer);
    bool negative = lexer->token.kind == TOKEN_OPERATOR && string_equal(lexer->token.name, "-");
    if (negative)
        lexer_advance(lexer);
    Token integer = lexer_expect(lexer, TOKEN_INTEGER, "to compare with");
    if (integer.magnitude > (uint64_t)INTEGER_MAX + negative)
        fail_at(lexer->source, integer.offset, "this integer does not fit in 63 bits");
    int64_t bound = negative ? -(int64_t)integer.magnitude : (int64_t)integer.magnitude;
    vector_push(&reader->conditions,
                (Condition){CONDITION_COMPARISON, subject, .comparison = host->id, .bound = bound});
}

// condition = "any" name | name ("closed" | "first") | comparison | occurrence
static void read_condition(ConditionReader *reader) {
    Lexer *lexer = reader->lexer;
    if (at_word(reader, lexer, "any")) {
        lexer_advance(lexer);
        Token reference = lexer_expect(lexer, TOKEN_NAME, "of a reference");
        vector_push(&reader->conditions, (Condition){CONDITION_ANY_REFERENCE, reference});
        return;
    }
    Token first = lexer_expect(lexer, TOKEN_NAME, "in a condition such as `x not in e`");
    if (at_word(reader, lexer, "closed")) {
        lexer_advance(lexer);
        vector_push(&reader->conditions, (Condition){CONDITION_CLOSED, first});
    } else if (at_word(reader, lexer, "first") && !term_binds(reader->pattern, first.name)) {
        lexer_advance(lexer);
        vector_push(&reader->conditions, (Condition){CONDITION_FIRST, first});
    } else if (at_operator(lexer)) {
        read_comparison(reader, first);
    } else {
        read_occurrence(reader, first);
    }
}

// conditions = condition (("," | "and") condition)*
Conditions conditions_read(Lexer *lexer, const Term *pattern) {
    ConditionReader reader = {lexer, pattern};
    do
        read_condition(&reader);
    while (accept_separator(lexer));
    return reader.conditions;
}

static const char *condition_string(const Condition *condition) {
    Name subject = condition->subject.name;
    switch (condition->kind) {
    case CONDITION_NOT_IN:
        return string_format("%s not in %s", condition->variable.name, subject);
    case CONDITION_IN:
        return string_format("%s in %s", condition->variable.name, subject);
    case CONDITION_CLOSED:
        return string_format("%s closed", subject);
    case CONDITION_FIRST:
        return string_format("%s first", subject);
    case CONDITION_COMPARISON:
        return string_format("%s %s %lld", subject, hosts[condition->comparison].name,
                             (long long)condition->bound);
    default:
        return string_format("any %s", subject);
    }
}

const char *conditions_string(const Conditions *conditions) {
    Text text = {0};
    for (size_t i = 0; i < conditions->count; i++)
        text_format(&text, "%s %s", i == 0 ? " where" : ",",
                    condition_string(&conditions->items[i]));
    return text_string(&text);
}
