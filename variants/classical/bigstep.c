// Big-step evaluation by substitution (Balabonski, "Implementing the λ-calculus", section 1):
//
//     eval(c)     = c
//     eval(\x. t) = \x. t
//     eval(t u)   = eval(s{x <- v})     if eval(t) = \x. s and eval(u) = v
//
// There is no environment. A conditional, a sequence, a reference and a first-order host function
// with all its operands have their usual rules. substitution.h has the terms, and let rec.
#include "variants/classical/substitution.h"

static Value eval(const NamedTerm *term);

static Value enter(Value self, Value argument) {
    return eval(beta_reduce(self, expression_constant(argument)));
}

INLINE Value operand(const NamedTerm *term) {
    return term->kind == EXPRESSION_CONSTANT ? term->constant : eval(term);
}

static Value eval(const NamedTerm *term) {
    for (;;) {
        switch (term->kind) {
        case EXPRESSION_CONSTANT:
            return term->constant;
        case EXPRESSION_LAMBDA:
            return (Value)term;
        case EXPRESSION_APPLY: {
            Value function = operand(term->first);
            const NamedTerm *value = term->second;
            if (value->kind != EXPRESSION_CONSTANT)
                value = expression_constant(eval(value));
            if (UNLIKELY(!is_closure_of(function, enter)))
                return apply(function, value->constant);
            COUNT(applications);
            term = beta_reduce(function, value);
            break;
        }
        case EXPRESSION_IF:
            term = is_true(operand(term->first)) ? term->second : term->third;
            break;
        case EXPRESSION_LETREC:
            term = unfold_letrec(term);
            break;
        case EXPRESSION_GET:
            return store_get(term->reference);
        case EXPRESSION_SET:
            return store_set(term->reference, operand(term->first));
        case EXPRESSION_SEQUENCE:
            eval(term->first);
            term = term->second;
            break;
#define UNARY(identifier, name, host) \
    case EXPRESSION_##identifier:     \
        return primitive_##host(operand(term->first));
#define BINARY(identifier, name, host)                        \
    case EXPRESSION_##identifier: {                           \
        Value left = operand(term->first);                    \
        return primitive_##host(left, operand(term->second)); \
    }
            UNARY_HOSTS(UNARY)
            BINARY_HOSTS(BINARY)
        default:
            __builtin_unreachable(); // the term is closed
        }
    }
}

typedef struct {
    Term term; // first, so that the code prints as a term
    const NamedTerm *expression;
} Program;

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    return NEW(Program, *term, expression_of(term, enter));
}

static Value run(void *code) {
    return eval(((const Program *)code)->expression);
}

static const Evaluator bigstep = {
    .name = "bigstep",
    .family = "classical",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "big-step evaluation by substitution, with no environment",
    .native = SUBSTITUTION_NATIVE,
    .features = FEATURE_COUNTS_BETA,
    .load = load,
    .run = run,
};
REGISTER_EVALUATOR(bigstep)
