// Reynolds's first definitional interpreter (after Wróbel, "Definitional interpreters for
// higher-order programming languages"): functions and environments are both host closures.
//
//     eval(c, e)                      = c
//     eval(x, e)                      = e(x)
//     eval(opr opnd, e)               = (eval(opr, e))(eval(opnd, e))
//     eval(\x. body, e)               = evlambda(\x. body, e)
//     eval(if p then c else a, e)     = if eval(p, e) then eval(c, e) else eval(a, e)
//     eval(let rec f = l in body, e)  = eval(body, e')
//         where e' = λx. if x = f then evlambda(l, e') else e(x)
//
//     evlambda(\x. body, e) = λa. eval(body, ext(x, a, e))
//     ext(z, a, e)          = λx. if x = z then a else e(x)
//
// Names are compared by address. The parser has made constants of the names of the initial
// environment. References and sequences, which the source lacks, are evaluated directly.
#include "core/evaluator.h"

typedef struct Environment Environment;

struct Environment {
    Value (*code)(const Environment *self, Name name);
    const Environment *old;
    union {
        Name name;          // of ext
        const Term *letrec; // of e'
    };
    Value value;
};

typedef struct {
    Code code;
    const Term *lambda;
    const Environment *environment;
} Function;

static Value eval(const Term *term, const Environment *environment);

static Value call_ext(const Environment *self, Name name) {
    return self->name == name ? self->value : self->old->code(self->old, name);
}

static Value call_function(Value self, Value argument) {
    const Function *function = (const Function *)self;
    COUNT(beta);
    return eval(function->lambda->lambda.body,
                NEW(Environment, call_ext, function->environment,
                    .name = function->lambda->lambda.parameter, argument));
}

INLINE Value evlambda(const Term *lambda, const Environment *environment) {
    return (Value)NEW(Function, call_function, lambda, environment);
}

static Value call_recursive(const Environment *self, Name name) {
    const Binding *bindings = self->letrec->letrec.bindings;
    for (size_t i = 0; i < self->letrec->letrec.count; i++)
        if (bindings[i].name == name)
            return evlambda(bindings[i].value, self);
    return self->old->code(self->old, name);
}

// eval, without a call for a leaf.
INLINE Value operand(const Term *term, const Environment *environment) {
    if (term->kind == TERM_VARIABLE)
        return environment->code(environment, term->variable.name);
    return term->kind == TERM_CONSTANT ? term->constant : eval(term, environment);
}

static Value eval(const Term *term, const Environment *environment) {
    while (UNLIKELY(term->kind != TERM_APPLY)) {
        if (term->kind == TERM_IF) {
            bool truth = is_true(operand(term->branch.test, environment));
            term = truth ? term->branch.then : term->branch.otherwise;
        } else if (term->kind == TERM_LAMBDA) {
            return evlambda(term, environment);
        } else if (term->kind == TERM_GET) {
            return store_get(term->get.reference);
        } else if (term->kind == TERM_CONSTANT || term->kind == TERM_VARIABLE) {
            return operand(term, environment);
        } else if (term->kind == TERM_LETREC) {
            COUNT_BY(beta, term->letrec.count);
            environment = NEW(Environment, call_recursive, environment, .letrec = term);
            term = term->letrec.body;
        } else if (term->kind == TERM_SET) {
            return store_set(term->set.reference, operand(term->set.value, environment));
        } else {
            eval(term->sequence.first, environment);
            term = term->sequence.second;
        }
    }
    Value function = operand(term->apply.function, environment);
    return apply(function, operand(term->apply.argument, environment));
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    return (void *)term;
}

// The program is closed, so nothing calls this.
static Value call_initial(const Environment *self, Name name) {
    (void)self;
    fail(STATUS_ERROR, "unbound variable: `%s`", name);
}

static Value interpret(void *code) {
    static const Environment initial = {call_initial};
    return eval(code, &initial);
}

static const Evaluator metacircular = {
    .name = "metacircular",
    .family = "definitional",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "Reynolds I: functions and environments are host closures",
    .native = NATIVE_IF | NATIVE_LETREC | NATIVE_STORE | NATIVE_SEQUENCE,
    .features = FEATURE_COUNTS_BETA,
    .load = load,
    .run = interpret,
};
REGISTER_EVALUATOR(metacircular)
