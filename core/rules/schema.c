#include "core/rules/schema.h"

#include <string.h>

#include "core/rules/combinator.h"
#include "core/rules/family.h"
#include "core/runtime/library.h"
#include "core/syntax/scope.h"

enum { MAX_MEMBERS = 4096 };

static bool is_sequence_name(Name name) {
    return string_ends_with(name, ELLIPSIS);
}

static const Placeholder *find(const Placeholder *in_force, Name name) {
    while (in_force && in_force->name != name)
        in_force = in_force->earlier;
    return in_force;
}

static _Noreturn void fail_undeclared(const Source *source, size_t offset, Name sequence) {
    fail_at(source, offset, "`%s` has no bound: put `for %s in 1 to 4` on a line before", sequence,
            sequence);
}

// Reading

static Range read_lengths(Lexer *lexer) {
    size_t offset = lexer->token.offset;
    Range range = range_read(lexer, "variables", 1);
    if (range.most > MAX_SEQUENCE)
        fail_at(lexer->source, offset, "a sequence has at most %d variables", MAX_SEQUENCE);
    return range;
}

static Strings variables_of(Name sequence) {
    if (!is_sequence_name(sequence))
        return (Strings){0};
    int stem = (int)(strlen(sequence) - strlen(ELLIPSIS));
    stem -= stem > 1 && sequence[stem - 1] == 's';
    Strings variables = {0};
    for (size_t i = 1; i <= MAX_SEQUENCE; i++)
        vector_push(&variables, name_of(string_format("%.*s%zu", stem, sequence, i)));
    return variables;
}

// host = operator | "(" operator ")" | name
static const Host *read_host(Lexer *lexer) {
    bool wrapped = lexer_accept(lexer, TOKEN_OPEN);
    bool named = lexer->token.kind == TOKEN_NAME || lexer->token.kind == TOKEN_OPERATOR;
    const Host *host = named ? library_find(lexer->token.name) : NULL;
    if (!host)
        lexer_fail_expected(lexer, "a host function such as `+` or `head`, or a sequence `xs…`");
    lexer_advance(lexer);
    if (wrapped)
        lexer_expect(lexer, TOKEN_CLOSE, "after the operator");
    return host;
}

static void read_hosts(Lexer *lexer, Placeholder *model) {
    do {
        size_t offset = lexer->token.offset;
        const Host *host = read_host(lexer);
        for (size_t i = 0; i < model->hosts.count; i++)
            if (model->hosts.items[i] == host)
                fail_at(lexer->source, offset, "`%s` is listed twice", host->name);
        vector_push(&model->hosts, host);
    } while (lexer_accept(lexer, TOKEN_COMMA) || lexer->token.kind != TOKEN_EOF);
}

// for = "for" name (","? name)* "in" (range | sequence | host (","? host)*)
const Placeholder *schema_read_for(Lexer *lexer, const Placeholder *in_force) {
    VECTOR(Token) names = {0};
    do
        vector_push(&names,
                    lexer_expect(lexer, TOKEN_NAME, names.count ? "or `in`" : "after `for`"));
    while (lexer_accept(lexer, TOKEN_COMMA) || !lexer_accept(lexer, TOKEN_IN));

    Placeholder model = {PLACEHOLDER_HOST};
    Token first = lexer->token;
    if (first.kind == TOKEN_INTEGER) {
        model = (Placeholder){PLACEHOLDER_SEQUENCE, .lengths = read_lengths(lexer)};
    } else if (first.kind == TOKEN_NAME && is_sequence_name(first.name)) {
        if (!find(in_force, first.name))
            fail_undeclared(lexer->source, first.offset, first.name);
        model = (Placeholder){PLACEHOLDER_PICK, .sequence = lexer_advance(lexer).name};
    } else {
        read_hosts(lexer, &model);
    }
    for (size_t i = 0; i < names.count; i++) {
        Token name = names.items[i];
        if (is_sequence_name(name.name) != (model.kind == PLACEHOLDER_SEQUENCE))
            fail_at(lexer->source, name.offset,
                    "a name that ends in … takes a range, and no other does: `for xs… in 1 to 4`");
        if (is_combinator_name(name.name) || host_named(name.name))
            fail_at(lexer->source, name.offset, "`%s` is the name of a %s: choose another",
                    name.name, host_named(name.name) ? "host function" : "combinator");
        in_force =
            NEW(Placeholder, model.kind, name.name, model.lengths, model.sequence, model.hosts,
                variables_of(model.sequence ? model.sequence : name.name), in_force);
    }
    return in_force;
}

// What a line mentions

typedef struct {
    const Placeholder *placeholder;
    size_t value; // a length, a position in a sequence, or a position in a list of hosts
} Choice;

typedef VECTOR(Choice) Choices;

static Choice *choice_of(const Choices *choices, Name name) {
    for (size_t i = 0; i < choices->count; i++)
        if (choices->items[i].placeholder->name == name)
            return &choices->items[i];
    return NULL;
}

typedef struct {
    const Placeholder *in_force;
    const Source *source;
    Choices found; // in the order of first mention, and a sequence before its picks
} Survey;

static void note(Survey *survey, Name name, size_t offset) {
    const Placeholder *placeholder = find(survey->in_force, name);
    if (!placeholder && is_sequence_name(name))
        fail_undeclared(survey->source, offset, name);
    if (!placeholder || choice_of(&survey->found, name))
        return;
    if (placeholder->kind == PLACEHOLDER_PICK)
        note(survey, placeholder->sequence, offset);
    vector_push(&survey->found, (Choice){placeholder});
}

// A binder hides a pick or a host of its name.
static void survey_term(Survey *survey, const Term *term, Scope *scope) {
    if (term->kind == TERM_VARIABLE && scope_index(scope, term->variable.name) < 0)
        note(survey, term->variable.name, term->offset);
    if (term->kind == TERM_LAMBDA && is_sequence_name(term->lambda.parameter))
        note(survey, term->lambda.parameter, term->offset);
    for (size_t i = 0; i < term_child_count(term); i++) {
        scope_enter_child(scope, term, i);
        survey_term(survey, term_child(term, i), scope);
        scope_leave_child(scope, term, i);
    }
}

static Choices mentioned_in(const Placeholder *in_force, const Source *source, const Term *term) {
    Survey survey = {in_force, source};
    survey_term(&survey, term, &(Scope){0});
    return survey.found;
}

bool schema_is_mentioned(const Placeholder *in_force, const Source *source, const Term *term) {
    return mentioned_in(in_force, source, term).count > 0;
}

// One member

typedef struct {
    RuleSet *set;
    const CombinatorSchemas *combinators;
    const Source *source;
    Choices choices;
    Scope scope;
    Name repeated; // the sequence for which the argument in hand is being repeated
    Name member;   // and what it stands for in this copy
} Instance;

static const char *suffix_of(const Choices *choices) {
    Strings parts = {0};
    for (size_t i = 0; i < choices->count; i++) {
        const Placeholder *placeholder = choices->items[i].placeholder;
        size_t value = choices->items[i].value;
        if (placeholder->kind == PLACEHOLDER_HOST)
            vector_push(&parts, placeholder->hosts.items[value]->word);
        else if (placeholder->kind == PLACEHOLDER_PICK)
            vector_push(&parts, placeholder->variables.items[value]);
        else
            vector_push(&parts, string_format("%zu", value));
    }
    return strings_join(&parts, "_");
}

static const Term *instantiate(Instance *instance, const Term *term);

// Gives `wanted` the values that the rule has chosen. Returns a name that it has not, or NULL.
static Name adopt_choices(const Instance *instance, const Choices *wanted) {
    for (size_t i = 0; i < wanted->count; i++) {
        const Placeholder *placeholder = wanted->items[i].placeholder;
        const Choice *made = choice_of(&instance->choices, placeholder->name);
        if (!made || made->placeholder->kind != placeholder->kind ||
            made->placeholder->sequence != placeholder->sequence)
            return placeholder->name;
        wanted->items[i] = *made;
    }
    return NULL;
}

// The member of the schemas of this name that the rule's choices select, or else the name itself.
static Name combinator_member(const Instance *instance, const Term *use) {
    Name name = use->variable.name;
    Name member = NULL;
    Name lacking = NULL;
    for (size_t i = 0; i < instance->combinators->count; i++) {
        const CombinatorSchema *schema = &instance->combinators->items[i];
        if (schema->name != name)
            continue;
        const Source *source = schema->place.source;
        Instance inner = {instance->set, &(CombinatorSchemas){0}, source,
                          mentioned_in(schema->in_force, source, schema->function)};
        Name unchosen = adopt_choices(instance, &inner.choices);
        lacking = unchosen ? unchosen : lacking;
        if (unchosen)
            continue;
        member = name_of(string_format("%s_%s", name, suffix_of(&inner.choices)));
        combinator_define(instance->set, member, instantiate(&inner, schema->function),
                          schema->place);
    }
    if (!member && lacking && !combinator_named(instance->set, name))
        fail_at(instance->source, use->offset,
                "the combinator `%s` depends on `%s`, which this rule does not mention", name,
                lacking);
    return member ? member : name;
}

static const Term *located(Term *term, const Term *original) {
    term->offset = original->offset;
    return term;
}

// A name that is written must not be taken for a variable of a sequence.
static void require_apart(const Instance *instance, Name name, size_t offset) {
    for (size_t i = 0; i < instance->choices.count; i++) {
        Choice choice = instance->choices.items[i];
        if (choice.placeholder->kind != PLACEHOLDER_SEQUENCE)
            continue;
        if (name == choice.placeholder->name)
            fail_at(instance->source, offset,
                    "`%s` stands for several variables: it can only be bound by `\\`, or make "
                    "the arguments of a function",
                    name);
        for (size_t j = 0; j < choice.value; j++)
            if (name == choice.placeholder->variables.items[j])
                fail_at(instance->source, offset, "`%s` is a variable of `%s`: choose another name",
                        name, choice.placeholder->name);
    }
}

static const Term *instantiate_name(const Instance *instance, const Term *variable) {
    Name name = variable->variable.name;
    if (name == instance->repeated)
        return located(term_variable(instance->member), variable);
    require_apart(instance, name, variable->offset);
    if (scope_index(&instance->scope, name) >= 0)
        return variable;
    const Choice *choice = choice_of(&instance->choices, name);
    if (choice && choice->placeholder->kind == PLACEHOLDER_HOST)
        return located(term_constant((Value)choice->placeholder->hosts.items[choice->value]),
                       variable);
    if (choice)
        name = choice->placeholder->variables.items[choice->value];
    else if (is_combinator_name(name))
        name = combinator_member(instance, variable);
    return located(term_variable(name), variable);
}

static const Term *instantiate_child(const Term *parent, size_t position, void *data) {
    Instance *instance = data;
    for (size_t i = 0; i < term_binder_count(parent, position); i++)
        require_apart(instance, term_binder(parent, i), parent->offset);
    scope_enter_child(&instance->scope, parent, position);
    const Term *child = instantiate(instance, term_child(parent, position));
    scope_leave_child(&instance->scope, parent, position);
    return child;
}

static size_t length_of(const Instance *instance, Name name) {
    return is_sequence_name(name) ? choice_of(&instance->choices, name)->value : 0;
}

static Name variable_of(const Instance *instance, Name sequence, size_t position) {
    return choice_of(&instance->choices, sequence)->placeholder->variables.items[position];
}

// The sequence that an argument is repeated for: `xs…`, `(fs… x)` or `(\x. es…)`. Or NULL.
static Name repeated_for(const Term *argument) {
    if (argument->kind == TERM_APPLY)
        return repeated_for(argument->apply.function);
    if (argument->kind == TERM_LAMBDA)
        return repeated_for(argument->lambda.body);
    bool sequence = argument->kind == TERM_VARIABLE && is_sequence_name(argument->variable.name);
    return sequence ? argument->variable.name : NULL;
}

static const Term *instantiate(Instance *instance, const Term *term) {
    if (term->kind == TERM_VARIABLE)
        return instantiate_name(instance, term);
    if (term->kind == TERM_LAMBDA && is_sequence_name(term->lambda.parameter)) {
        const Term *whole = instantiate(instance, term->lambda.body);
        for (size_t i = length_of(instance, term->lambda.parameter); i-- > 0;)
            whole =
                located(term_lambda(variable_of(instance, term->lambda.parameter, i), whole), term);
        return whole;
    }
    Name sequence = term->kind == TERM_APPLY ? repeated_for(term->apply.argument) : NULL;
    if (!sequence)
        return term_map(term, instantiate_child, instance);
    const Term *whole = instantiate(instance, term->apply.function);
    Name repeated = instance->repeated;
    Name member = instance->member;
    instance->repeated = sequence;
    for (size_t i = 0; i < length_of(instance, sequence); i++) {
        instance->member = variable_of(instance, sequence, i);
        whole = term_apply(whole, instantiate(instance, term->apply.argument));
    }
    instance->repeated = repeated;
    instance->member = member;
    return whole;
}

static void add_condition(const Instance *instance, Rule *member, Condition condition) {
    Name subject = condition.subject.name;
    if (is_sequence_name(subject) && choice_of(&instance->choices, subject)) {
        for (size_t i = 0; i < length_of(instance, subject); i++) {
            condition.subject.name = variable_of(instance, subject, i);
            add_condition(instance, member, condition);
        }
        return;
    }
    const Choice *choice = choice_of(&instance->choices, condition.variable.name);
    if (!choice || choice->placeholder->kind == PLACEHOLDER_HOST) {
        vector_push(&member->conditions, condition);
        return;
    }
    const Placeholder *placeholder = choice->placeholder;
    bool picks = placeholder->kind == PLACEHOLDER_PICK;
    for (size_t i = picks ? choice->value : 0; i < choice->value + picks; i++) {
        condition.variable.name = placeholder->variables.items[i];
        vector_push(&member->conditions, condition);
    }
}

static Rule *member_of(Instance *instance, const Rule *rule) {
    Name name = name_of(string_format("%s.%s", rule->name, suffix_of(&instance->choices)));
    Rule *member = NEW(Rule, instance->choices.count ? name : rule->name, rule->name, rule->place,
                       instantiate(instance, rule->pattern), instantiate(instance, rule->result));
    for (size_t i = 0; i < rule->conditions.count; i++)
        add_condition(instance, member, rule->conditions.items[i]);
    return member;
}

// All members

// Longer sequences come first, as in a family.
static void add_members(Instance *instance, const Rule *rule, size_t chosen, Rules *members) {
    if (members->count > MAX_MEMBERS)
        fail_at(rule->place.source, rule->place.offset,
                "this rule has too many members to compile: the limit is %d", MAX_MEMBERS);
    if (chosen == instance->choices.count) {
        vector_push(members, member_of(instance, rule));
        return;
    }
    Choice *choice = &instance->choices.items[chosen];
    const Placeholder *placeholder = choice->placeholder;
    Range lengths = placeholder->lengths;
    size_t count = lengths.most - lengths.least + 1;
    if (placeholder->kind != PLACEHOLDER_SEQUENCE)
        count = placeholder->sequence ? length_of(instance, placeholder->sequence)
                                      : placeholder->hosts.count;
    for (size_t i = 0; i < count; i++) {
        choice->value = placeholder->kind == PLACEHOLDER_SEQUENCE ? lengths.most - i : i;
        add_members(instance, rule, chosen + 1, members);
    }
}

Rules schema_expand(RuleSet *set, Rule *rule, const Placeholder *in_force,
                    const CombinatorSchemas *combinators) {
    Survey survey = {in_force, rule->place.source};
    survey_term(&survey, rule->pattern, &(Scope){0});
    survey_term(&survey, rule->result, &(Scope){0});
    for (size_t i = 0; i < rule->conditions.count; i++) {
        Token variable = rule->conditions.items[i].variable;
        if (variable.name && !term_binds(rule->pattern, variable.name))
            note(&survey, variable.name, variable.offset);
    }
    Rules members = {0};
    add_members(&(Instance){set, combinators, survey.source, survey.found}, rule, 0, &members);
    return members;
}
