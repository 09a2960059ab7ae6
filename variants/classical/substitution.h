// The terms that `smallstep` and `bigstep` rewrite, and substitution on them.
//
// Neither evaluator reduces under a binder, so what is substituted is closed: nothing is renamed or
// shifted. Each node records how far out its free variables reach. Substitution thus copies only
// the paths to the occurrences of its variable, and shares the rest.
#pragma once

#include "core/evaluator.h"
#include "variants/first_order.h"

// The constructs that an Expression has. As in the source, a let is a redex.
enum { SUBSTITUTION_NATIVE = NATIVE_IF | NATIVE_LETREC | NATIVE_STORE | NATIVE_SEQUENCE };

typedef enum {
    EXPRESSION_CONSTANT, // any value
    EXPRESSION_LAMBDA,   // `first` is the body. A closed one is a function Value as it stands
    EXPRESSION_VARIABLE, // of index reach - 1
    EXPRESSION_APPLY,
    EXPRESSION_IF,
    EXPRESSION_LETREC,     // `first` is a DEFINITION, and `second` the body
    EXPRESSION_DEFINITION, // `first` is its abstraction, and `second` the next one or NULL
    EXPRESSION_GET,
    EXPRESSION_SET,
    EXPRESSION_SEQUENCE,
#define X(identifier, ...) EXPRESSION_##identifier,
    FIRST_ORDER_HOSTS(X) // with all their operands
#undef X
} ExpressionKind;

typedef struct NamedTerm {
    union {
        Code enter;                    // of an abstraction
        Value constant;                // of a constant
        const Term *variable;          // of a variable or a definition, for its name
        const struct NamedTerm *third; // of a conditional
        size_t count;                  // of a let rec
        Reference *reference;          // of a get or a set
        const Host *host;              // of a first-order host
    };
    ExpressionKind kind;
    uint32_t reach; // one more than the greatest free index, or 0 if it is closed
    const struct NamedTerm *first;
    union {
        const struct NamedTerm *second;
        Name parameter;    // of an abstraction
        const Term *shown; // how a constant prints, if not as its value
    };
} NamedTerm;

// `enter` becomes the Code of the abstractions.
const NamedTerm *expression_of(const Term *term, Code enter);

// For printing. A function of a let rec that has been reduced appears as its name.
const Term *expression_to_term(const NamedTerm *expression, Code enter);

// expression{index <- value}, where `index` occurs and is the outermost free one.
const NamedTerm *substitute(const NamedTerm *expression, uint32_t index, const NamedTerm *value);

// The body of a closed let rec, with the recursive functions for their names.
const NamedTerm *unfold_letrec(const NamedTerm *letrec);

INLINE NamedTerm *expression_constant(Value value) {
    return NEW(NamedTerm, .constant = value, .kind = EXPRESSION_CONSTANT);
}

// The contraction of (\x. t) v, for a closed abstraction and a closed v: t{x <- v}.
INLINE const NamedTerm *beta_reduce(Value lambda, const NamedTerm *value) {
    COUNT(beta);
    const NamedTerm *body = ((const NamedTerm *)lambda)->first;
    return body->reach ? substitute(body, 0, value) : body;
}
