// Reynolds's interpreter in continuation-passing style (after Wróbel, "Definitional interpreters
// for higher-order programming languages", where it is "the almost ready third interpreter").
// Continuations are host closures, and every call is a tail call. records.h has the other data.
//
//     eval(r, e, c)                  = c(the value of r)              if r is trivial
//     eval(opr opnd, e, c)           = eval(opr, e, λf. eval(opnd, e, λa. apply(f, a, c)))
//     eval(if p then t else a, e, c) = eval(p, e, λb. if b then eval(t, e, c) else eval(a, e, c))
//     eval(let rec .. in body, e, c) = eval(body, REC(let rec .., e), c)
//     eval(escape k in body, e, c)   = eval(body, SIMP(k, ESCF(c), e), c)
//
//     apply(CLOSR(\x. body, e), a, c) = eval(body, SIMP(x, a, e), c)
//     apply(ESCF(c'), a, c)           = c'(a)
//     apply(f, a, c)                  = c(f(a))                       for a first-order host
//
// No closure is made for a continuation that a trivial operand would call at once. The higher-order
// hosts run a step at a time under continuations of their own, so an escape can re-enter a `map`.
#include "core/runtime/higher_order.h"
#include "variants/definitional/final.h"
#include "variants/definitional/records.h"

typedef struct Continuation Continuation;

// The code of a closure, and its free variables.
struct Continuation {
    Value (*code)(const Continuation *self, Value value);
    const Continuation *next;
    union {
        const Term *term;
        Value function;
        Sequel *sequel;
        const HostFrame *frame;
    };
    const Environment *environment;
};

typedef struct {
    Code code;
    const Continuation *cn;
    Sequel *owner;
} Escf;

static Value eval(const Term *term, const Environment *environment, const Continuation *next);
static Value apply_other(Value function, Value argument, const Continuation *next);
static Value enter(Value self, Value argument);
static Value enter_escf(Value self, Value argument);
static Value enter_returned(Value self, Value argument);
static Value begin(Value function, Value argument, Sequel *sequel);

INLINE Value resume(const Continuation *continuation, Value value) {
    return continuation->code(continuation, value);
}

INLINE Value apply_then(Value function, Value argument, const Continuation *next) {
    if (!is_closure_of(function, enter))
        return apply_other(function, argument, next);
    COUNT(applications);
    return eval(closr_body(function), closr_bind(function, argument), next);
}

static Value after_host_call(const Continuation *self, Value result);

// Takes one step on a copy of `earlier`, which a continuation may still hold.
static Value step_host(const HostFrame *earlier, Value result, const Continuation *next) {
    HostFrame *frame = NEW_ARRAY(HostFrame, 1);
    *frame = *earlier;
    HostStep step = host_frame_step(frame, result);
    if (step == HOST_STEP_RETURN)
        return resume(next, frame->argument);
    if (step == HOST_STEP_CALL)
        next = NEW(Continuation, after_host_call, next, .frame = frame);
    return apply_then(frame->function, frame->argument, next);
}

static Value after_host_call(const Continuation *self, Value result) {
    return step_host(self->frame, result, self->next);
}

static Value apply_other(Value function, Value argument, const Continuation *next) {
    static HostFrame first; // a local whose address is taken would prevent the tail calls
    if (host_of(function))
        return resume(next, apply(function, argument));
    if (UNLIKELY(is_closure_of(function, enter_returned)))
        return apply_then(returned_function(function), argument, next);
    if (UNLIKELY(is_closure_of(function, enter_escf))) {
        COUNT(applications);
        final_unwind(((const Escf *)function)->owner, begin, function, argument);
        return resume(((const Escf *)function)->cn, argument);
    }
    if (UNLIKELY(host_frame_begin(&first, function, argument))) {
        COUNT(applications);
        return step_host(&first, VALUE_NIL, next);
    }
    return resume(next, apply(function, argument));
}

static Value after_operand(const Continuation *self, Value argument) {
    return apply_then(self->function, argument, self->next);
}

INLINE Value eval_operand(Value function, const Term *operand, const Environment *environment,
                          const Continuation *next) {
    if (is_trivial(operand))
        return apply_then(function, eval_trivial(operand, environment, enter), next);
    return eval(operand, environment, NEW(Continuation, after_operand, next, .function = function));
}

static Value after_operator(const Continuation *self, Value function) {
    return eval_operand(function, self->term->apply.argument, self->environment, self->next);
}

static Value after_premise(const Continuation *self, Value truth) {
    const Term *term = self->term;
    return eval(is_true(truth) ? term->branch.then : term->branch.otherwise, self->environment,
                self->next);
}

static Value after_first(const Continuation *self, Value ignored) {
    (void)ignored;
    return eval(self->term->sequence.second, self->environment, self->next);
}

static Value after_assigned(const Continuation *self, Value value) {
    return resume(self->next, store_set(self->term->set.reference, value));
}

static Value eval(const Term *term, const Environment *environment, const Continuation *next) {
    for (;;) {
        if (LIKELY(term->kind == TERM_APPLY)) {
            const Term *opr = term->apply.function;
            if (is_trivial(opr))
                return eval_operand(eval_trivial(opr, environment, enter), term->apply.argument,
                                    environment, next);
            next = NEW(Continuation, after_operator, next, .term = term, environment);
            term = opr;
        } else if (is_trivial(term)) {
            return resume(next, eval_trivial(term, environment, enter));
        } else if (term->kind == TERM_IF) {
            next = NEW(Continuation, after_premise, next, .term = term, environment);
            term = term->branch.test;
        } else if (term->kind == TERM_GET) {
            return resume(next, store_get(term->get.reference));
        } else if (term->kind == TERM_SET) {
            next = NEW(Continuation, after_assigned, next, .term = term);
            term = term->set.value;
        } else if (term->kind == TERM_SEQUENCE) {
            next = NEW(Continuation, after_first, next, .term = term, environment);
            term = term->sequence.first;
        } else if (term->kind == TERM_LETREC) {
            environment = make_rec(term, environment);
            term = term->letrec.body;
        } else {
            escape_function_was_made = true;
            Value escf = (Value)NEW(Escf, enter_escf, next, running_entry());
            environment = make_simp(term->escape.parameter, escf, environment);
            term = term->escape.body;
        }
    }
}

static Value at_end(const Continuation *self, Value value) {
    if (final_goes_on(self->sequel))
        return apply_then(value, self->sequel->argument, self->sequel->next);
    return final_result(value, self->sequel, enter_returned);
}

static const Continuation *make_final(Sequel *sequel) {
    return NEW(Continuation, at_end, .sequel = sequel);
}

static Value begin(Value function, Value argument, Sequel *sequel) {
    COUNT_BY(applications, -1); // the caller has counted this one
    const Continuation *final = make_final(sequel);
    if (is_closure_of(function, enter_returned))
        returned_extend(function, argument, final);
    return apply_then(function, argument, final);
}

// Their addresses tell the three records apart.
static Value enter(Value self, Value argument) {
    return final_enter(begin, self, argument);
}

static Value enter_escf(Value self, Value argument) {
    return final_enter(begin, self, argument);
}

static Value enter_returned(Value self, Value argument) {
    return final_enter(begin, self, argument);
}

static Value begin_program(Value program, Value unused, Sequel *sequel) {
    (void)unused;
    return eval((const Term *)program, NULL, make_final(sequel));
}

static Value interpret(void *code) {
    return final_enter(begin_program, (Value)code, VALUE_UNSET);
}

static const Evaluator cps = {
    .name = "cps",
    .family = "definitional",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "Reynolds's interpreter with continuations as host closures",
    .native = NATIVE_ALL & ~NATIVE_LET,
    .features = FEATURE_COUNTS_BETA | FEATURE_REENTRANT_ESCAPE,
    .load = load_as_is,
    .run = interpret,
};
REGISTER_EVALUATOR(cps)
