// Reynolds's third definitional interpreter (after Wróbel, "Definitional interpreters for
// higher-order programming languages"): first order, with continuations as records. It is the
// machine later named CEK. records.h has its environments and closures.
//
//     eval(r, e, c)                  = cont(c, the value of r)        if r is trivial
//     eval(opr opnd, e, c)           = eval(opr, e, EVOPN(opr opnd, e, c))
//     eval(if p then t else a, e, c) = eval(p, e, BRANCH(if .., e, c))
//     eval(let rec .. in body, e, c) = eval(body, REC(let rec .., e), c)
//     eval(escape k in body, e, c)   = eval(body, SIMP(k, ESCF(c), e), c)
//
//     cont(FIN, a)                   = a
//     cont(EVOPN(opr opnd, e, c), f) = eval(opnd, e, APFUN(f, c))
//     cont(APFUN(f, c), a)           = apply(f, a, c)
//     cont(BRANCH(if .., e, c), b)   = if b then eval(t, e, c) else eval(a, e, c)
//
//     apply(CLOSR(\x. body, e), a, c) = eval(body, SIMP(x, a, e), c)
//     apply(ESCF(c'), a, c)           = cont(c', a)
//     apply(f, a, c)                  = cont(c, f(a))                 for a first-order host
//
// A trivial operand goes straight to its use, without the record that it would consume at once.
// ASSIGN and THEN serve references and sequences. HOST holds a higher-order host between two of its
// steps, so an escape can re-enter a `map`. A transition is one call of eval, cont or apply.
#include "core/runtime/higher_order.h"
#include "variants/definitional/final.h"
#include "variants/definitional/records.h"

typedef enum { FIN, EVOPN, APFUN, BRANCH, ASSIGN, THEN, HOST } ContinuationKind;

typedef struct Continuation {
    ContinuationKind kind;
    // Before the other pointers: the collector then follows it last, and its own stack stays short.
    const struct Continuation *next;
    union {
        const Term *term;
        Value fun;              // of APFUN
        Sequel *sequel;         // of FIN
        const HostFrame *frame; // of HOST
    };
    const Environment *en;
} Continuation;

typedef struct {
    Code code;
    const Continuation *cn;
    Sequel *owner;
} Escf;

static Value enter(Value self, Value argument);
static Value enter_escf(Value self, Value argument);
static Value enter_returned(Value self, Value argument);
static Value begin(Value function, Value argument, Sequel *sequel);

INLINE const Continuation *pending(ContinuationKind kind, const Term *term, const Environment *en,
                                   const Continuation *next) {
    return NEW(Continuation, kind, next, .term = term, en);
}

static const Continuation *make_fin(Sequel *sequel) {
    return NEW(Continuation, FIN, .sequel = sequel);
}

// Starts at eval(term, INIT, next), or with no term at apply(function, value, next).
static Value execute(const Term *term, Value function, Value value, const Continuation *next) {
    const Environment *environment = NULL;
    const Continuation *current;
    HostFrame frame;
    if (!term)
        goto apply;

eval:
    COUNT(transitions);
    if (LIKELY(term->kind == TERM_APPLY)) {
        if (is_trivial(term->apply.function)) {
            function = eval_trivial(term->apply.function, environment, enter);
            goto eval_operand;
        }
        next = pending(EVOPN, term, environment, next);
        term = term->apply.function;
    } else if (is_trivial(term)) {
        value = eval_trivial(term, environment, enter);
        goto cont;
    } else if (term->kind == TERM_IF) {
        next = pending(BRANCH, term, environment, next);
        term = term->branch.test;
    } else if (term->kind == TERM_GET) {
        value = store_get(term->get.reference);
        goto cont;
    } else if (term->kind == TERM_SET) {
        next = pending(ASSIGN, term, NULL, next);
        term = term->set.value;
    } else if (term->kind == TERM_SEQUENCE) {
        next = pending(THEN, term, environment, next);
        term = term->sequence.first;
    } else if (term->kind == TERM_LETREC) {
        environment = make_rec(term, environment);
        term = term->letrec.body;
    } else {
        escape_function_was_made = true;
        value = (Value)NEW(Escf, enter_escf, next, running_entry());
        environment = make_simp(term->escape.parameter, value, environment);
        term = term->escape.body;
    }
    goto eval;

cont:
    COUNT(transitions);
    current = next;
    next = current->next;
    term = current->term;
    environment = current->en;
    if (current->kind == EVOPN) {
        function = value;
        goto eval_operand;
    } else if (current->kind == APFUN) {
        function = current->fun;
        goto apply;
    } else if (current->kind == BRANCH) {
        term = is_true(value) ? term->branch.then : term->branch.otherwise;
        goto eval;
    } else if (current->kind == HOST) {
        frame = *current->frame;
        goto step_host;
    } else if (current->kind == THEN) {
        term = term->sequence.second;
        goto eval;
    } else if (current->kind == ASSIGN) {
        store_set(term->set.reference, value);
        goto cont;
    }
    if (!final_goes_on(current->sequel))
        return final_result(value, current->sequel, enter_returned);
    function = value;
    value = current->sequel->argument;
    next = current->sequel->next;
    goto apply;

eval_operand:
    term = term->apply.argument;
    if (!is_trivial(term)) {
        next = NEW(Continuation, APFUN, .fun = function, .next = next);
        goto eval;
    }
    value = eval_trivial(term, environment, enter);

apply:
    COUNT(transitions);
    COUNT(applications);
    if (UNLIKELY(!is_function(function)))
        error_not_function(function);
    Code class = as_closure(function)->code;
    if (class == enter) {
        environment = closr_bind(function, value);
        term = closr_body(function);
        goto eval;
    }
    if (UNLIKELY(class == enter_escf)) {
        final_unwind(((const Escf *)function)->owner, begin, function, value);
        next = ((const Escf *)function)->cn;
        goto cont;
    }
    if (UNLIKELY(class == enter_returned)) {
        function = returned_function(function);
        goto apply;
    }
    if (host_of(function) || LIKELY(!host_frame_begin(&frame, function, value))) {
        value = class(function, value);
        goto cont;
    }

step_host:;
    HostStep step = host_frame_step(&frame, value);
    function = frame.function;
    value = frame.argument;
    if (step == HOST_STEP_RETURN)
        goto cont;
    if (step == HOST_STEP_CALL) {
        HostFrame *kept = NEW_ARRAY(HostFrame, 1);
        *kept = frame;
        next = NEW(Continuation, HOST, .frame = kept, .next = next);
    }
    goto apply;
}

static Value begin(Value function, Value argument, Sequel *sequel) {
    COUNT_BY(applications, -1); // the caller has counted this one
    const Continuation *fin = make_fin(sequel);
    if (is_closure_of(function, enter_returned)) {
        returned_extend(function, argument, fin);
        function = returned_function(function);
    }
    return execute(NULL, function, argument, fin);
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
    return execute((const Term *)program, unused, unused, make_fin(sequel));
}

static Value interpret(void *code) {
    return final_enter(begin_program, (Value)code, VALUE_UNSET);
}

static const Evaluator cek = {
    .name = "cek",
    .family = "definitional",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "Reynolds III: first order, with continuations as records (the CEK machine)",
    .native = NATIVE_ALL & ~NATIVE_LET,
    .features = FEATURE_COUNTS_BETA | FEATURE_COUNTS_TRANSITIONS | FEATURE_REENTRANT_ESCAPE,
    .load = load_as_is,
    .run = interpret,
};
REGISTER_EVALUATOR(cek)
