#include "core/syntax/match.h"

static const Term *constant_at(Value constant, size_t offset) {
    return term_located(term_constant(constant), offset);
}

const Term *term_constructor(const Constructor *constructor, size_t offset) {
    if (constructor->arity == 0)
        return constant_at(constructor->only, offset);
    return term_apply(constant_at((Value)data_maker(constructor->arity), offset),
                      constant_at(constructor->tag, offset));
}

const Term *term_constructed(const Constructor *constructor, const Terms *fields, size_t offset) {
    const Term *term = term_constructor(constructor, offset);
    for (size_t i = 0; i < fields->count; i++)
        term = term_apply(term, fields->items[i]);
    return term;
}

typedef struct {
    const Kind *kind;
    Patterns patterns;
    const DecisionTree *tree;
} Choice;

static void print_choice(Printing *printing, Value value, bool as_operand) {
    (void)value;
    (void)as_operand;
    text_add(printing_text(printing), "PATTERNS");
}

static const Kind choice_kind = {"the patterns of a `match`", print_choice};

static bool is_choice(const Term *term) {
    return term->kind == TERM_CONSTANT && is_kind(term->constant, &choice_kind);
}

static const Choice *choice_of(const Term *match) {
    return as_object(match->apply.function->constant);
}

const Term *term_match(const Term *subject, const Arms *arms, size_t offset) {
    Choice *choice = NEW(Choice, &choice_kind);
    for (size_t i = 0; i < arms->count; i++)
        vector_push(&choice->patterns, arms->items[i].pattern);
    choice->tree = decision_tree(&choice->patterns);
    const Term *chain = NULL;
    for (size_t i = arms->count; i-- > 0;) {
        const Arm *arm = &arms->items[i];
        const Term *function = arm->body;
        for (size_t j = arm->names.count; j-- > 0;)
            function = term_located(term_lambda(arm->names.items[j], function), offset);
        chain = chain ? term_sequence(function, chain) : function;
    }
    return term_apply(constant_at(make_object(choice), offset), term_sequence(subject, chain));
}

bool term_is_match(const Term *term) {
    return term->kind == TERM_APPLY && is_choice(term->apply.function);
}

const Term *match_subject(const Term *match) {
    return match->apply.argument->sequence.first;
}

// None if the form is broken.
Arms match_arms(const Term *match) {
    const Choice *choice = choice_of(match);
    Arms arms = {0};
    const Term *chain = match->apply.argument;
    for (size_t i = 0; i < choice->patterns.count; i++) {
        bool is_last = i + 1 == choice->patterns.count;
        if (chain->kind != TERM_SEQUENCE)
            return (Arms){0};
        chain = chain->sequence.second;
        if (!is_last && chain->kind != TERM_SEQUENCE)
            return (Arms){0};
        Arm arm = {choice->patterns.items[i], .body = is_last ? chain : chain->sequence.first};
        for (size_t j = choice->tree->variables[i].count; j > 0; j--) {
            if (arm.body->kind != TERM_LAMBDA)
                return (Arms){0};
            vector_push(&arm.names, arm.body->lambda.parameter);
            arm.body = arm.body->lambda.body;
        }
        vector_push(&arms, arm);
    }
    return arms;
}

const DecisionTree *match_tree(const Term *match) {
    return choice_of(match)->tree;
}

static bool can_be_written(const Arm *arm) {
    for (size_t i = 0; i < arm->names.count; i++)
        if (strings_find(&arm->names, arm->names.items[i]) != (long)i)
            return false;
    return true;
}

bool matches_are_whole(const Term *term) {
    if (!term_is_match(term)) {
        bool whole = !is_choice(term);
        for (size_t i = 0; whole && i < term_child_count(term); i++)
            whole = matches_are_whole(term_child(term, i));
        return whole;
    }
    Arms arms = match_arms(term);
    bool whole = arms.count > 0 && matches_are_whole(match_subject(term));
    for (size_t i = 0; whole && i < arms.count; i++)
        whole = can_be_written(&arms.items[i]) && matches_are_whole(arms.items[i].body);
    return whole;
}
