#include "harness/check/pure_terms.h"

#include "core/runtime/library.h"
#include "core/syntax/match.h"
#include "harness/check/reference/reference.h"

enum { FUEL = 40000 };

static const Term *identity(void) {
    return term_lambda(name_of("a"), term_variable(name_of("a")));
}

static const Term *child_without_effects(const Term *parent, size_t position, void *data) {
    (void)data;
    return term_without_effects(term_child(parent, position));
}

// Of a host function with an effect, and 0 for any other term.
static int effect_arity(const Term *term) {
    const Host *host = term->kind == TERM_CONSTANT ? any_host_of(term->constant) : NULL;
    return host && host->flags & HOST_EFFECT ? host->arity : 0;
}

const Term *term_without_effects(const Term *term) {
    if (term->kind == TERM_APPLY && effect_arity(term->apply.function) == 1)
        return term_without_effects(term->apply.argument);
    if (effect_arity(term)) {
        const Term *giving_last = identity();
        for (int i = 1; i < effect_arity(term); i++)
            giving_last = term_lambda(name_of("a"), giving_last);
        return giving_last;
    }
    term = term_map(term, child_without_effects, NULL);
    switch (term->kind) {
    case TERM_GET:
        return term_apply(term_host(HOST_HEAD), term_constant(VALUE_NIL));
    case TERM_SET:
        return term->set.value;
    case TERM_ESCAPE:
        return term_let(term->escape.parameter, identity(), term->escape.body);
    default:
        return term;
    }
}

// If `\x. b` is reduced to e by η, evaluating it does what b does before it first needs x. So the
// term is run with each abstraction doing just that first, and nothing may then go wrong:
//
//     \x. b       becomes   begin escape k in let x = k [] in b; \x. b end
//
// The functions of a `let rec` must stay abstractions, so they wait for an argument [].
static const Term *eager(const Term *term);

static const Term *eager_child(const Term *parent, size_t position, void *data) {
    (void)data;
    const Term *child = eager(term_child(parent, position));
    if (parent->kind != TERM_LETREC)
        return child;
    for (size_t i = 0; i < parent->letrec.count; i++) {
        Name name = term_binder(parent, i);
        child = term_let(name, term_apply(term_variable(name), term_constant(VALUE_NIL)), child);
    }
    return position < parent->letrec.count ? term_lambda(name_of("#"), child) : child;
}

static const Term *eager(const Term *term) {
    term = term_map(term, eager_child, NULL);
    if (term->kind != TERM_LAMBDA)
        return term;
    Name exit = name_of("#k");
    const Term *leave = term_apply(term_variable(exit), term_constant(VALUE_NIL));
    return term_sequence(
        term_escape(exit, term_let(term->lambda.parameter, leave, term->lambda.body)), term);
}

bool term_hides_eta(const Term *term) {
    return reference_run(eager(matches_lower(term, false)), (Semantics){STRATEGY_NEED}, FUEL,
                         &(Value){0})
               .status == STATUS_OK;
}
