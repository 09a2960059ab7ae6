#include "core/rules/need.h"

#include <ctype.h>

#include "core/runtime/library.h"
#include "core/syntax/effects.h"
#include "core/syntax/scope.h"

// No program can write a name that starts with `#`, so these are never captured and never capture.
static const Term *call(const char *combinator, const Term *operand) {
    return term_apply(term_variable(name_of(string_format("#%s", combinator))), operand);
}

Name need_combinator(const Term *variable) {
    Name name = variable->variable.name;
    return name[0] == '#' && isupper((unsigned char)name[1]) ? name_of(name + 1) : NULL;
}

static const Term *under_functions(const Term *letrec, const Term *body) {
    for (size_t i = letrec->letrec.count; i-- > 0;)
        body = term_lambda(letrec->letrec.bindings[i].name, body);
    return body;
}

// The fixed point is a tuple of the functions, and each is selected from it once.
static const Term *lower_mutual_recursion(const Term *letrec) {
    const Binding *bindings = letrec->letrec.bindings;
    Name tuple = name_of("#t");
    Name selector = name_of("#s");
    const Term *selection = term_variable(selector);
    for (size_t i = 0; i < letrec->letrec.count; i++)
        selection = term_apply(selection, bindings[i].value);
    const Term *made = under_functions(letrec, term_lambda(selector, selection));
    for (size_t i = 0; i < letrec->letrec.count; i++) {
        const Term *projection = under_functions(letrec, term_variable(bindings[i].name));
        made = term_apply(made, term_apply(term_variable(tuple), projection));
    }
    return term_apply(call("Y", term_lambda(tuple, made)),
                      under_functions(letrec, letrec->letrec.body));
}

static const Term *lower_recursion(const Term *letrec) {
    if (letrec->letrec.count > 1)
        return lower_mutual_recursion(letrec);
    return term_apply(under_functions(letrec, letrec->letrec.body),
                      call("Y", under_functions(letrec, letrec->letrec.bindings[0].value)));
}

static const Term *lower(const Term *term);

static const Term *lower_child(const Term *parent, size_t position, void *data) {
    (void)data;
    return lower(term_child(parent, position));
}

static const Term *lower(const Term *term) {
    if (term_child_count(term) == 0)
        return term;
    term = term_map(term, lower_child, NULL);
    switch (term->kind) {
    case TERM_IF:
        return term_apply(term_apply(call("IF", term->branch.test), term->branch.then),
                          term->branch.otherwise);
    case TERM_SEQUENCE:
        return term_apply(call("SEQ", term->sequence.first), term->sequence.second);
    case TERM_LETREC:
        return lower_recursion(term);
    default:
        return term;
    }
}

const Term *need_lower(const Term *term) {
    return purify(lower(term), NATIVE_NONE);
}

// In a rule file a host function is still a name.
void need_require_pure(const Term *written, Place place) {
    const Term *effect = term_effect(written);
    Strings names = scope_free_names(written);
    for (size_t i = 0; !effect && i < names.count; i++)
        if (library_find(names.items[i]))
            effect = term_effect(term_constant((Value)library_find(names.items[i])));
    if (effect)
        fail_at(place.source, effect->offset ? effect->offset : place.offset,
                "a set with `strategy need` takes only pure programs, so it cannot use %s",
                effect_describe(effect));
}
