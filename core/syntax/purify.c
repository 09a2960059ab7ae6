#include "core/syntax/purify.h"

#include "core/syntax/match.h"
#include "core/syntax/scope.h"

typedef struct {
    unsigned native;
    Scope scope;
    Map outer; // from a free variable to its number, from 1
} Purifier;

// No program can write this name, so it captures nothing.
static const Term *suspend(const Term *body) {
    Term *thunk = term_lambda(name_of("#"), body);
    thunk->synthetic = true;
    return thunk;
}

static const Term *lower_letrec(const Term *term) {
    const Binding *bindings = term->letrec.bindings;
    const Term *lowered = term->letrec.body;
    for (size_t i = term->letrec.count; i-- > 0;) {
        const Term *tie = term_binary(HOST_TIE, term_variable(bindings[i].name), bindings[i].value);
        lowered = term_apply(tie, suspend(lowered));
    }
    for (size_t i = term->letrec.count; i-- > 0;)
        lowered = term_apply(term_host(HOST_CELL), term_lambda(bindings[i].name, lowered));
    return lowered;
}

// To the left, so that no step is under more than one abstraction. Nested to the right, the nth
// step would have n variables in scope, for environments to search and for combinators to pass on.
static const Term *lower_sequence(const Term *term) {
    const Term *earlier = term->sequence.first;
    for (term = term->sequence.second; term->kind == TERM_SEQUENCE; term = term->sequence.second)
        earlier = term_binary(HOST_SEQUENCE, earlier, suspend(term->sequence.first));
    return term_binary(HOST_SEQUENCE, earlier, suspend(term));
}

// The root of `term` as applications and abstractions.
static const Term *lower(const Term *term) {
    switch (term->kind) {
    case TERM_IF:
        return term_apply(term_binary(HOST_IF, term->branch.test, suspend(term->branch.then)),
                          suspend(term->branch.otherwise));
    case TERM_LET:
        return term_apply(term_lambda(term->let.name, term->let.body), term->let.value);
    case TERM_LETREC:
        return lower_letrec(term);
    case TERM_GET:
        return term_apply(term_constant(term->get.reference->getter), term_constant(VALUE_NIL));
    case TERM_SET:
        return term_apply(term_constant(term->set.reference->setter), term->set.value);
    case TERM_SEQUENCE:
        return lower_sequence(term);
    case TERM_ESCAPE:
        return term_apply(term_host(HOST_ESCAPE),
                          term_lambda(term->escape.parameter, term->escape.body));
    default:
        return term;
    }
}

static size_t index_of(Purifier *purifier, Name name) {
    long index = scope_index(&purifier->scope, name);
    if (index >= 0)
        return (size_t)index;
    if (!map_get(&purifier->outer, name))
        map_put(&purifier->outer, name, (intptr_t)purifier->outer.count + 1);
    return purifier->scope.names.count + (size_t)map_get(&purifier->outer, name) - 1;
}

static const Term *purify_child(const Term *parent, size_t position, void *data);

static const Term *purify_term(Purifier *purifier, const Term *term) {
    uint32_t offset = term->offset;
    if (!(purifier->native & 1U << term->kind))
        term = lower(term);
    if (term->kind == TERM_CONSTANT)
        return term;
    Term *copy = term_map(term, purify_child, purifier);
    copy->offset = offset;
    if (term->kind == TERM_VARIABLE)
        copy->variable.index = index_of(purifier, term->variable.name);
    return copy;
}

static const Term *purify_child(const Term *parent, size_t position, void *data) {
    Purifier *purifier = data;
    scope_enter_child(&purifier->scope, parent, position);
    const Term *child = purify_term(purifier, term_child(parent, position));
    scope_leave_child(&purifier->scope, parent, position);
    return child;
}

const Term *purify(const Term *term, unsigned native) {
    Purifier purifier = {.native = native};
    return purify_term(&purifier, matches_lower(term, false));
}
