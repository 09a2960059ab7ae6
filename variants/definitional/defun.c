// Reynolds's second definitional interpreter (after Wróbel, "Definitional interpreters for
// higher-order programming languages"): the first, defunctionalized. records.h has its data.
//
//     eval(c, e)                  = c
//     eval(x, e)                  = get(e, x)
//     eval(opr opnd, e)           = apply(eval(opr, e), eval(opnd, e))
//     eval(\x. body, e)           = CLOSR(\x. body, e)
//     eval(if p then c else a, e) = if eval(p, e) then eval(c, e) else eval(a, e)
//     eval(let rec .. in body, e) = eval(body, REC(let rec .., e))
//
//     apply(CLOSR(\x. body, e), a) = eval(body, SIMP(x, a, e))
//     apply(f, a)                  = f(a)                         for a host function
//
// References and sequences, which the source lacks, are evaluated directly.
#include "variants/definitional/records.h"

static Value eval(const Term *term, const Environment *environment);

static Value enter(Value self, Value argument) {
    return eval(closr_body(self), closr_bind(self, argument));
}

// eval, without a call for a leaf.
INLINE Value operand(const Term *term, const Environment *environment) {
    if (term->kind == TERM_CONSTANT)
        return term->constant;
    return term->kind == TERM_VARIABLE ? get(environment, term->variable.name, enter)
                                       : eval(term, environment);
}

static Value eval(const Term *term, const Environment *environment) {
    for (;;) {
        if (LIKELY(term->kind == TERM_APPLY)) {
            Value function = operand(term->apply.function, environment);
            Value argument = operand(term->apply.argument, environment);
            if (!is_closure_of(function, enter))
                return apply(function, argument);
            COUNT(applications);
            environment = closr_bind(function, argument);
            term = closr_body(function);
        } else if (term->kind == TERM_IF) {
            term = is_true(operand(term->branch.test, environment)) ? term->branch.then
                                                                    : term->branch.otherwise;
        } else if (is_trivial(term)) {
            return eval_trivial(term, environment, enter);
        } else if (term->kind == TERM_GET) {
            return store_get(term->get.reference);
        } else if (term->kind == TERM_SET) {
            return store_set(term->set.reference, eval(term->set.value, environment));
        } else if (term->kind == TERM_LETREC) {
            environment = make_rec(term, environment);
            term = term->letrec.body;
        } else {
            eval(term->sequence.first, environment);
            term = term->sequence.second;
        }
    }
}

static Value interpret(void *code) {
    return eval(code, NULL);
}

static const Evaluator defun = {
    .name = "defun",
    .family = "definitional",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "Reynolds II: first order, with functions and environments as records",
    .native = NATIVE_IF | NATIVE_LETREC | NATIVE_STORE | NATIVE_SEQUENCE,
    .features = FEATURE_COUNTS_BETA,
    .load = load_as_is,
    .run = interpret,
};
REGISTER_EVALUATOR(defun)
