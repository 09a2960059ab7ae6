// Diller-style families, restricted for call by value (Cohen, Giavitto and Michel, section 2.3.4).
//
// A member distributes some variables over the components of an application. Its name has a row
// for each component, with y or n for each variable: whether that component receives it.
//
//     combinator D_ny_yy f1 f2 x y = f1 y (f2 x y)
//     rule NAME.ny_yy: \x y. e1 e2 => D_ny_yy (\y. e1) (\x y. e2) where x not in e1
//
// A component that receives nothing is evaluated when the abstraction is, so it must be an atom.
#include "core/rules/family.h"

#include <assert.h>

#include "core/rules/combinator.h"

Range range_read(Lexer *lexer, const char *counted, size_t least) {
    Token first = lexer_expect(lexer, TOKEN_INTEGER, string_format("after `%s`", counted));
    Token last =
        lexer_accept_word(lexer, "to") ? lexer_expect(lexer, TOKEN_INTEGER, "after `to`") : first;
    if (first.magnitude < least)
        fail_at(lexer->source, first.offset, "the number of %s is at least %zu", counted, least);
    if (last.magnitude < first.magnitude)
        fail_at(lexer->source, last.offset, "this range is empty");
    return (Range){first.magnitude, last.magnitude};
}

static Range read_size(Lexer *lexer, const char *word, size_t least) {
    if (!lexer_accept_word(lexer, word))
        lexer_fail_expected(lexer, "`variables N, components M`, where N and M may be `1 to 3`");
    return range_read(lexer, word, least);
}

// family = "variables" range "," "components" range ("," "selective")?
Family family_read(Lexer *lexer, Place place) {
    Family family = {.variables = read_size(lexer, "variables", 1)};
    lexer_accept(lexer, TOKEN_COMMA);
    family.components = read_size(lexer, "components", 2);
    family.selective = lexer_accept(lexer, TOKEN_COMMA);
    if (family.selective && !lexer_accept_word(lexer, "selective"))
        lexer_fail_expected(lexer, "`selective`");
    if (family.variables.most > MAX_FAMILY_CELLS / family.components.most)
        fail_at(
            place.source, place.offset,
            "this family has too many members to compile: variables times components is at most %d",
            MAX_FAMILY_CELLS);
    return family;
}

typedef struct {
    size_t variables;
    size_t components;
    unsigned rows[MAX_FAMILY_CELLS]; // the last variable is the lowest bit
} Member;

static bool receives(const Member *member, size_t component, size_t variable) {
    return member->rows[component] >> (member->variables - 1 - variable) & 1;
}

static Name numbered(char letter, size_t position) {
    char name[] = {letter, (char)('0' + (position + 1) / 10), (char)('0' + (position + 1) % 10)};
    if (position + 1 >= 10)
        return name_from_bytes(name, 3);
    name[1] = name[2];
    return name_from_bytes(name, 2);
}

static Name variable_name(const Member *member, size_t variable) {
    return member->variables <= 3 ? name_from_bytes(&"xyz"[variable], 1) : numbered('x', variable);
}

static Name metavariable_name(const Member *member, size_t component) {
    return numbered(member->rows[component] ? META_TERM : META_ATOM, component);
}

static const char *matrix_string(const Member *member) {
    Text text = {0};
    for (size_t component = 0; component < member->components; component++) {
        text_add(&text, component ? "_" : "");
        for (size_t variable = 0; variable < member->variables; variable++)
            text_add_char(&text, receives(member, component, variable) ? 'y' : 'n');
    }
    return text_string(&text);
}

static const Term *extend(const Term *spine, const Term *component) {
    return spine ? term_apply(spine, component) : component;
}

static const Term *under_all_variables(const Member *member, const Term *body) {
    for (size_t variable = member->variables; variable-- > 0;)
        body = term_lambda(variable_name(member, variable), body);
    return body;
}

static const Term *member_function(const Member *member) {
    const Term *body = NULL;
    for (size_t component = 0; component < member->components; component++) {
        const Term *operand = term_variable(numbered('f', component));
        for (size_t variable = 0; variable < member->variables; variable++)
            if (receives(member, component, variable))
                operand = term_apply(operand, term_variable(variable_name(member, variable)));
        body = extend(body, operand);
    }
    const Term *function = under_all_variables(member, body);
    for (size_t component = member->components; component-- > 0;)
        function = term_lambda(numbered('f', component), function);
    return function;
}

static void add_component(Rule *rule, const Member *member, size_t component) {
    Name metavariable = metavariable_name(member, component);
    const Term *operand = term_variable(metavariable);
    rule->pattern = extend(rule->pattern, operand);
    for (size_t variable = member->variables; variable-- > 0;)
        if (receives(member, component, variable))
            operand = term_lambda(variable_name(member, variable), operand);
    rule->result = term_apply(rule->result, operand);
    for (size_t variable = 0; member->rows[component] && variable < member->variables; variable++)
        if (!receives(member, component, variable))
            vector_push(&rule->conditions, (Condition){CONDITION_NOT_IN,
                                                       {.name = metavariable},
                                                       {.name = variable_name(member, variable)}});
}

static Rule *define_member(RuleSet *set, Name family, const Member *member, Place place) {
    const char *matrix = matrix_string(member);
    Name combinator = name_of(string_format("D_%s", matrix));
    combinator_define(set, combinator, member_function(member), place);
    Rule *rule = NEW(Rule, name_of(string_format("%s.%s", family, matrix)), family, place,
                     .result = term_variable(combinator));
    for (size_t component = 0; component < member->components; component++)
        add_component(rule, member, component);
    rule->pattern = under_all_variables(member, rule->pattern);
    return rule;
}

// Members come in the order of their matrices as binary numbers. A row then precedes every row that
// passes more, so the first member to match gives each component no more than it needs.
static void define_size(RuleSet *set, Name name, Member member, bool selective, Place place,
                        Rules *rules) {
    assert(member.variables < MAX_FAMILY_CELLS && member.components <= MAX_FAMILY_CELLS);
    unsigned row_values = 1U << member.variables;
    unsigned matrices = 1;
    for (size_t i = 0; i < member.components; i++)
        matrices *= row_values;
    for (unsigned matrix = 0; matrix < matrices - selective; matrix++) {
        unsigned rest = matrix;
        for (size_t i = member.components; i-- > 0; rest /= row_values)
            member.rows[i] = rest % row_values;
        vector_push(rules, define_member(set, name, &member, place));
    }
}

Rules family_expand(RuleSet *set, Name name, const Family *family, Place place) {
    Rules rules = {0};
    for (size_t variables = family->variables.most; variables >= family->variables.least;
         variables--)
        for (size_t components = family->components.most; components >= family->components.least;
             components--)
            define_size(set, name, (Member){variables, components}, family->selective, place,
                        &rules);
    return rules;
}
