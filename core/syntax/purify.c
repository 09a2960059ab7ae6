#include "core/syntax/purify.h"

#include <assert.h>

#include "core/syntax/scope.h"

typedef struct {
    unsigned native;
    Scope scope;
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

static const Term *purify_child(const Term *parent, size_t position, void *data);

static const Term *purify_term(Purifier *purifier, const Term *term) {
    if (!(purifier->native & 1U << term->kind))
        term = lower(term);
    if (term->kind == TERM_CONSTANT)
        return term;
    Term *copy = term_map(term, purify_child, purifier);
    if (term->kind == TERM_VARIABLE) {
        long index = scope_index(&purifier->scope, term->variable.name);
        assert(index >= 0);
        copy->variable.index = (size_t)index;
    }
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
    return purify_term(&purifier, term);
}
