#include "core/syntax/term.h"

#include <assert.h>

Term *term_constant(Value constant) {
    return NEW(Term, .kind = TERM_CONSTANT, .constant = constant);
}

Term *term_host(HostId host) {
    return term_constant(host_value(host));
}

Term *term_variable(Name name) {
    return NEW(Term, .kind = TERM_VARIABLE, .variable = {name, 0});
}

Term *term_lambda(Name parameter, const Term *body) {
    return NEW(Term, .kind = TERM_LAMBDA, .lambda = {parameter, body});
}

Term *term_apply(const Term *function, const Term *argument) {
    return NEW(Term, .kind = TERM_APPLY, .offset = function->offset, .apply = {function, argument});
}

Term *term_binary(HostId host, const Term *left, const Term *right) {
    Term *operator= term_host(host);
    operator->offset = left->offset;
    return term_apply(term_apply(operator, left), right);
}

Term *term_if(const Term *test, const Term *then, const Term *otherwise) {
    return NEW(Term, .kind = TERM_IF, .offset = test->offset, .branch = {test, then, otherwise});
}

Term *term_let(Name name, const Term *value, const Term *body) {
    return NEW(Term, .kind = TERM_LET, .let = {name, value, body});
}

Term *term_letrec(size_t count, const Binding *bindings, const Term *body) {
    return NEW(Term, .kind = TERM_LETREC, .letrec = {count, bindings, body});
}

Term *term_get(Reference *reference) {
    return NEW(Term, .kind = TERM_GET, .get = {reference, NULL});
}

Term *term_set(Reference *reference, const Term *value) {
    return NEW(Term, .kind = TERM_SET, .set = {reference, value});
}

Term *term_sequence(const Term *first, const Term *second) {
    return NEW(Term, .kind = TERM_SEQUENCE, .sequence = {first, second});
}

Term *term_escape(Name parameter, const Term *body) {
    return NEW(Term, .kind = TERM_ESCAPE, .escape = {parameter, body});
}

const Term *term_located(Term *term, size_t offset) {
    term->offset = (uint32_t)offset;
    return term;
}

size_t term_child_count(const Term *term) {
    static const size_t children[] = {
        [TERM_LAMBDA] = 1, [TERM_APPLY] = 2,    [TERM_IF] = 3,     [TERM_LET] = 2,
        [TERM_SET] = 1,    [TERM_SEQUENCE] = 2, [TERM_ESCAPE] = 1,
    };
    return term->kind == TERM_LETREC ? term->letrec.count + 1 : children[term->kind];
}

static const Term *const *child_field(const Term *term, size_t position) {
    switch (term->kind) {
    case TERM_LAMBDA:
    case TERM_ESCAPE:
        return &term->lambda.body;
    case TERM_APPLY:
        return position == 0 ? &term->apply.function : &term->apply.argument;
    case TERM_IF:
        if (position == 0)
            return &term->branch.test;
        return position == 1 ? &term->branch.then : &term->branch.otherwise;
    case TERM_LET:
        return position == 0 ? &term->let.value : &term->let.body;
    case TERM_LETREC:
        return position < term->letrec.count ? &term->letrec.bindings[position].value
                                             : &term->letrec.body;
    case TERM_SET:
        return &term->set.value;
    default:
        assert(term->kind == TERM_SEQUENCE);
        return position == 0 ? &term->sequence.first : &term->sequence.second;
    }
}

const Term *term_child(const Term *term, size_t position) {
    return *child_field(term, position);
}

size_t term_binder_count(const Term *term, size_t position) {
    if (term->kind == TERM_LETREC)
        return term->letrec.count;
    return term->kind == TERM_LAMBDA || term->kind == TERM_ESCAPE ||
           (term->kind == TERM_LET && position == 1);
}

Name term_binder(const Term *term, size_t binder) {
    if (term->kind == TERM_LETREC)
        return term->letrec.bindings[binder].name;
    return term->kind == TERM_LET ? term->let.name : term->lambda.parameter;
}

Term *term_map(const Term *term, const Term *(*replace)(const Term *, size_t, void *), void *data) {
    Term *copy = NEW_ARRAY(Term, 1);
    *copy = *term;
    if (term->kind == TERM_LETREC) {
        Binding *bindings = NEW_ARRAY(Binding, term->letrec.count);
        for (size_t i = 0; i < term->letrec.count; i++)
            bindings[i] = term->letrec.bindings[i];
        copy->letrec.bindings = bindings;
    }
    for (size_t i = 0; i < term_child_count(term); i++)
        *(const Term **)child_field(copy, i) = replace(term, i, data);
    return copy;
}

size_t term_size(const Term *term) {
    size_t size = 1;
    for (size_t i = 0; i < term_child_count(term); i++)
        size += term_size(term_child(term, i));
    return size;
}

static bool same_root(const Term *left, const Term *right) {
    size_t children = term_child_count(left);
    if (left->kind != right->kind || children != term_child_count(right))
        return false;
    if (left->kind == TERM_CONSTANT)
        return left->constant == right->constant;
    if (left->kind == TERM_VARIABLE)
        return left->variable.name == right->variable.name;
    if (left->kind == TERM_GET || left->kind == TERM_SET)
        return left->get.reference == right->get.reference;
    for (size_t i = 0; i < term_binder_count(left, children - 1); i++)
        if (term_binder(left, i) != term_binder(right, i))
            return false;
    return true;
}

bool term_equal(const Term *left, const Term *right) {
    if (!same_root(left, right))
        return false;
    for (size_t i = 0; i < term_child_count(left); i++)
        if (!term_equal(term_child(left, i), term_child(right, i)))
            return false;
    return true;
}

bool term_mentions(const Term *term, Name name) {
    if (term->kind == TERM_VARIABLE)
        return term->variable.name == name;
    for (size_t i = 0; i < term_child_count(term); i++) {
        bool hidden = false;
        for (size_t binder = 0; binder < term_binder_count(term, i); binder++)
            hidden |= term_binder(term, binder) == name;
        if (!hidden && term_mentions(term_child(term, i), name))
            return true;
    }
    return false;
}

bool term_binds(const Term *term, Name name) {
    for (size_t i = 0; i < term_child_count(term); i++) {
        for (size_t binder = 0; binder < term_binder_count(term, i); binder++)
            if (term_binder(term, binder) == name)
                return true;
        if (term_binds(term_child(term, i), name))
            return true;
    }
    return false;
}

const Host *term_host_call(const Term *term, size_t count) {
    for (; count > 0; count--) {
        if (term->kind != TERM_APPLY)
            return NULL;
        term = term->apply.function;
    }
    return term->kind == TERM_CONSTANT ? host_of(term->constant) : NULL;
}
