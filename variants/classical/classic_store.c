// The classical evaluator with the store passed as a value (Cohen, Giavitto and Michel, "Variable
// elimination for building interpreters", section 3.1, "another functional approach"). As there,
// the argument is evaluated before the function.
//
//     eval env s c        = (c, s)
//     eval env s x        = (env_assoc x env, s)
//     eval env s (\x. e)  = (Closure (x, e, env), s)
//     eval env s (e1 e2)  = let (v2, s2) = eval env s e2 in match eval env s2 e1 with
//                           | (Closure (x, e, env2), s') -> eval (env_add x v2 env2) s' e
//                           | (f, s')                    -> (f v2, s')
//     eval env s (if e1 then e2 else e3) = let (b, s') = eval env s e1 in eval env s' (e2 or e3)
//     eval env s (!t)     = (store_get t s, s)
//     eval env s (t := e) = let (v, s') = eval env s e in (v, store_set t v s')
//
// A store is an association list that is never changed. Environments are those of `classic`, with
// the same modifier :names, so the two differ in the store and in the order only.
#include <string.h>

#include "core/evaluator.h"
#include "core/runtime/higher_order.h"

// A link of an environment, or of a store, where the key is the address of the Reference.
typedef struct Association {
    const void *key;
    Value value;
    struct Association *next;
} Association;

typedef struct {
    Value value;
    Association *store;
} Result;

typedef struct {
    Code code;
    const Term *lambda;
    Association *environment;
} Function;

// A host function takes no store, but it may apply a closure or escape from one, and the harness
// applies the value of a program after the run. The store crosses those gaps here.
static Association *newest_store;

INLINE Value stored(const Reference *tag, const Association *store) {
    for (; store; store = store->next)
        if (store->key == tag)
            return store->value;
    error_unset(tag->name);
}

// The new entry comes first. What follows the old one is shared, and what precedes it is copied.
static Association *updated(const Reference *tag, Value value, Association *store) {
    const Association *old = store;
    while (old && old->key != tag)
        old = old->next;
    Association *result = NEW(Association, tag, value, old ? old->next : store);
    for (Association *last = result; old && store != old; store = store->next) {
        last->next = NEW(Association, store->key, store->value, last->next);
        last = last->next;
    }
    newest_store = result;
    return result;
}

INLINE Association *env_add(Name name, Value value, Association *environment) {
    COUNT(beta);
    return NEW(Association, name, value, environment);
}

static Association *env_add_recursive(const Term *letrec, Association *outer, Code enter) {
    Association *inner = outer;
    for (size_t i = letrec->letrec.count; i-- > 0;)
        inner = env_add(letrec->letrec.bindings[i].name, VALUE_UNSET, inner);
    const Binding *binding = letrec->letrec.bindings;
    for (Association *entry = inner; entry != outer; entry = entry->next)
        entry->value = (Value)NEW(Function, enter, binding++->value, inner);
    return inner;
}

// Runs `frame` up to its result or its tail call, which is how `compose` takes constant space.
static HostStep drive_host(HostFrame *frame) {
    HostFrame own = *frame; // the calls below may use `frame` again
    HostStep step = host_frame_step(&own, VALUE_NIL);
    while (step == HOST_STEP_CALL)
        step = host_frame_step(&own, apply(own.function, own.argument));
    *frame = own;
    return step;
}

// One way of comparing names: its evaluator, and the Code of its closures.
typedef struct {
    bool interned;
    Result (*eval)(Association *environment, Association *store, const Term *term);
    Code enter;
} Instance;

INLINE Result operand(Instance self, Association *environment, Association *store,
                      const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return (Result){term->constant, store};
    if (term->kind != TERM_VARIABLE)
        return self.eval(environment, store, term);
    Name name = term->variable.name;
    for (;; environment = environment->next) {
        ASSUME(environment);
        if (self.interned ? environment->key == name : strcmp(environment->key, name) == 0)
            return (Result){environment->value, store};
    }
}

INLINE Result eval_with(Instance self, Association *environment, Association *store,
                        const Term *term) {
    static HostFrame frame; // not a local, which would enlarge every level of a recursion
    for (;;) {
        if (LIKELY(term->kind == TERM_APPLY)) {
            Result right = operand(self, environment, store, term->apply.argument);
            Result left = operand(self, environment, right.store, term->apply.function);
            while (!is_closure_of(left.value, self.enter)) {
                if (host_of(left.value) || !host_frame_begin(&frame, left.value, right.value)) {
                    Value value = apply(left.value, right.value);
                    return (Result){value, newest_store};
                }
                COUNT(applications);
                if (drive_host(&frame) == HOST_STEP_RETURN)
                    return (Result){frame.argument, newest_store};
                left = (Result){frame.function, newest_store};
                right.value = frame.argument;
            }
            COUNT(applications);
            const Function *function = (const Function *)left.value;
            term = function->lambda;
            environment = env_add(term->lambda.parameter, right.value, function->environment);
            store = left.store;
            term = term->lambda.body;
        } else if (term->kind == TERM_IF) {
            Result test = operand(self, environment, store, term->branch.test);
            store = test.store;
            term = is_true(test.value) ? term->branch.then : term->branch.otherwise;
        } else if (term->kind == TERM_LAMBDA) {
            return (Result){(Value)NEW(Function, self.enter, term, environment), store};
        } else if (term->kind == TERM_GET) {
            return (Result){stored(term->get.reference, store), store};
        } else if (term->kind == TERM_CONSTANT || term->kind == TERM_VARIABLE) {
            return operand(self, environment, store, term);
        } else if (term->kind == TERM_SET) {
            Result new = self.eval(environment, store, term->set.value);
            return (Result){new.value, updated(term->set.reference, new.value, new.store)};
        } else if (term->kind == TERM_SEQUENCE) {
            store = self.eval(environment, store, term->sequence.first).store;
            term = term->sequence.second;
        } else {
            environment = env_add_recursive(term, environment, self.enter);
            term = term->letrec.body;
        }
    }
}

#define INSTANTIATE(names, interned)                                                             \
    static Value enter_##names(Value self, Value argument);                                      \
    static Result eval_##names(Association *environment, Association *store, const Term *term) { \
        Instance self = {interned, eval_##names, enter_##names};                                 \
        return eval_with(self, environment, store, term);                                        \
    }                                                                                            \
    static Value enter_##names(Value self, Value argument) {                                     \
        const Term *lambda = ((const Function *)self)->lambda;                                   \
        Association *outer = ((const Function *)self)->environment;                              \
        Association *environment = env_add(lambda->lambda.parameter, argument, outer);           \
        return eval_##names(environment, newest_store, lambda->lambda.body).value;               \
    }
INSTANTIATE(strings, false)
INSTANTIATE(interned, true)

typedef struct {
    Term term; // first, so that the code prints as a term
    bool interned;
} Program;

static void *load(const Term *term, const Variant *variant) {
    if (variant->is_embedded) // later scripts and other states find references in the shared cells
        term = purify(term, variant->evaluator->native & ~NATIVE_STORE);
    return NEW(Program, *term,
               string_equal(variant_modifier(variant, "names", "strings"), "interned"));
}

static Value run(void *code) {
    const Program *program = code;
    newest_store = NULL;
    return (program->interned ? eval_interned : eval_strings)(NULL, NULL, &program->term).value;
}

static const Evaluator classic_store = {
    .name = "classic-store",
    .family = "classical",
    .strategy = STRATEGY_VALUE_RTL,
    .summary = "the paper's baseline with the store passed as a value, argument before function",
    .native = NATIVE_IF | NATIVE_STORE | NATIVE_SEQUENCE | NATIVE_LETREC,
    .features = FEATURE_COUNTS_BETA,
    .modifiers = (const Modifier[]){{"names", "strings|interned"}, {0}},
    .load = load,
    .run = run,
};
REGISTER_EVALUATOR(classic_store)
