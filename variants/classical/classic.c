// The baseline of Cohen, Giavitto and Michel, "Variable elimination for building interpreters",
// sections 2.1 and 3.1: a walk over the syntax, an association list, and a global store.
//
//     eval env c                       = c
//     eval env x                       = env_assoc x env
//     eval env (\x. e)                 = Closure (x, e, env)
//     eval env (e1 e2)                 = eval (env_add x v env') e   if e1 gives Closure (x, e,
//     env')
//                                      = f v                         if e1 gives a host function f
//     eval env (if e1 then e2 else e3) = eval env (e2 or e3)
//     eval env (!t)                    = store_get t
//     eval env (t := e)                = store_set t (eval env e)
//
// Names are compared as strings. With :names=interned they are compared by address, which shows how
// much of a speedup over this evaluator is only the cost of that comparison.
#include <string.h>

#include "core/evaluator.h"

typedef struct Environment {
    Name name;
    Value value;
    const struct Environment *next;
} Environment;

typedef struct {
    Code code;
    const Term *lambda;
    const Environment *environment;
} Function;

typedef Value (*Eval)(const Environment *environment, const Term *term);

INLINE Value env_assoc(Name name, const Environment *environment, bool interned) {
    while (interned ? environment->name != name : strcmp(environment->name, name) != 0)
        environment = environment->next;
    return environment->value;
}

// The fields are read after the allocation, so that eval has fewer registers to save for it.
INLINE const Environment *env_add(const Function *function, Value value) {
    COUNT_BY(beta, !function->lambda->synthetic);
    Environment *extended = NEW_ARRAY(Environment, 1);
    *extended = (Environment){function->lambda->lambda.parameter, value, function->environment};
    return extended;
}

// The evaluator, instantiated below for each way of comparing names. `enter` is the Code through
// which a host function applies one of its closures.
INLINE Value eval_leaf(const Environment *environment, const Term *term, bool interned, Eval eval) {
    if (term->kind == TERM_CONSTANT)
        return term->constant;
    if (term->kind == TERM_VARIABLE)
        return env_assoc(term->variable.name, environment, interned);
    return eval(environment, term);
}

INLINE Value eval_with(const Environment *environment, const Term *term, bool interned, Eval eval,
                       Code enter) {
    for (;;) {
        if (LIKELY(term->kind == TERM_APPLY)) {
            Value function = eval_leaf(environment, term->apply.function, interned, eval);
            Value argument = eval_leaf(environment, term->apply.argument, interned, eval);
            if (!is_closure_of(function, enter))
                return apply(function, argument);
            COUNT(applications);
            environment = env_add((const Function *)function, argument);
            term = ((const Function *)function)->lambda->lambda.body;
        } else if (term->kind == TERM_IF) {
            bool truth = is_true(eval_leaf(environment, term->branch.test, interned, eval));
            term = truth ? term->branch.then : term->branch.otherwise;
        } else if (term->kind == TERM_LAMBDA) {
            return (Value)NEW(Function, enter, term, environment);
        } else if (term->kind == TERM_GET) {
            return store_get(term->get.reference);
        } else if (term->kind == TERM_SET) {
            return store_set(term->set.reference, eval(environment, term->set.value));
        } else {
            return eval_leaf(environment, term, interned, eval);
        }
    }
}

#define INSTANTIATE(names, interned)                                                     \
    static Value enter_##names(Value self, Value argument);                              \
    static Value eval_##names(const Environment *environment, const Term *term) {        \
        return eval_with(environment, term, interned, eval_##names, enter_##names);      \
    }                                                                                    \
    static Value enter_##names(Value self, Value argument) {                             \
        const Function *function = (const Function *)self;                               \
        return eval_##names(env_add(function, argument), function->lambda->lambda.body); \
    }
INSTANTIATE(strings, false)
INSTANTIATE(interned, true)

typedef struct {
    Term term; // first, so that the code prints as a term
    Eval eval;
} Program;

// Only OCaml has a comparison for all types, which is the one that its association lists use.
static void prepare(Variant *variant) {
    if (variant_modifier(variant, "compare", NULL))
        fail(STATUS_INPUT, "only OCaml has :compare=polymorphic; add :host=ocaml");
}

static void *load(const Term *term, const Variant *variant) {
    bool interned = string_equal(variant_modifier(variant, "names", "strings"), "interned");
    return NEW(Program, *term, interned ? eval_interned : eval_strings);
}

static Value run(void *code) {
    const Program *program = code;
    return program->eval(NULL, &program->term);
}

static const Evaluator classic = {
    .name = "classic",
    .family = "classical",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "the paper's baseline: an association list, names compared as strings",
    .native = NATIVE_IF | NATIVE_STORE,
    .features = FEATURE_COUNTS_BETA,
    .modifiers = (const Modifier[]){{"names", "strings|interned"}, {"compare", NULL}, {0}},
    .prepare = prepare,
    .load = load,
    .run = run,
};
REGISTER_EVALUATOR(classic)
