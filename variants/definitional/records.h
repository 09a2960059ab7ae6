// The first-order environments and closures of Reynolds's later interpreters (after Wróbel):
//
//     CLOSR = [lam, en]     INIT = []     SIMP = [bvar, bval, old]     REC = [letx, old]
//
//     get(SIMP e, x) = if x = bvar(e) then bval(e) else get(old(e), x)
//     get(REC e, x)  = if x = dvar(letx(e)) then CLOSR(dexp(letx(e)), e) else get(old(e), x)
//
// Names are compared by address. INIT is NULL. No search reaches it, because the parser has made
// constants of its names; the records SC, EQ1 and EQ2 are the shared host functions and their
// partial applications. A record's class is its Code, `enter`, through which a host function
// applies it.
#pragma once

#include "core/evaluator.h"

typedef struct Environment {
    Name bvar; // NULL in a REC
    union {
        Value bval;
        const Term *letx;
    };
    const struct Environment *old;
} Environment;

typedef struct {
    Code code;
    const Term *lam;
    const Environment *en;
} Closr;

INLINE const Environment *make_simp(Name bvar, Value bval, const Environment *old) {
    COUNT(beta);
    return NEW(Environment, bvar, .bval = bval, old);
}

INLINE const Environment *make_rec(const Term *letx, const Environment *old) {
    COUNT_BY(beta, letx->letrec.count);
    return NEW(Environment, NULL, .letx = letx, old);
}

INLINE Value make_closr(const Term *lam, const Environment *en, Code enter) {
    return (Value)NEW(Closr, enter, lam, en);
}

INLINE const Term *closr_body(Value closr) {
    return ((const Closr *)closr)->lam->lambda.body;
}

// The environment in which the body of `closr` runs.
INLINE const Environment *closr_bind(Value closr, Value argument) {
    const Closr *record = (const Closr *)closr;
    return make_simp(record->lam->lambda.parameter, argument, record->en);
}

INLINE Value get(const Environment *environment, Name name, Code enter) {
    for (;; environment = environment->old) {
        ASSUME(environment);
        if (environment->bvar == name)
            return environment->bval;
        if (LIKELY(environment->bvar))
            continue;
        const Binding *bindings = environment->letx->letrec.bindings;
        for (size_t i = 0; i < environment->letx->letrec.count; i++)
            if (bindings[i].name == name)
                return make_closr(bindings[i].value, environment, enter);
    }
}

// Reynolds's trivial expressions, which always have a value and need no continuation.
INLINE bool is_trivial(const Term *term) {
    return term->kind == TERM_CONSTANT || term->kind == TERM_VARIABLE || term->kind == TERM_LAMBDA;
}

INLINE Value eval_trivial(const Term *term, const Environment *environment, Code enter) {
    if (term->kind == TERM_VARIABLE)
        return get(environment, term->variable.name, enter);
    return term->kind == TERM_CONSTANT ? term->constant : make_closr(term, environment, enter);
}

// These interpreters walk the term itself.
static inline void *load_as_is(const Term *term, const Variant *variant) {
    (void)variant;
    return (void *)term;
}
