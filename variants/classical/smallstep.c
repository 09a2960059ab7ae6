// Small-step reduction by substitution (Balabonski, "Implementing the λ-calculus", section 1):
//
//                                    t -> t'            u -> u'
//     (\x. t) v -> t{x <- v}      -------------      -------------
//                                  t u -> t' u        v u -> v u'
//
// A host function on a value, a conditional on a boolean, `begin v; t end`, a reference and a let
// rec (see substitution.h) each take one step too. A transition is one step.
//
// The search for the next redex goes on from the place of the last, and the term around that place
// is rebuilt as the search leaves it. With :search=root, each step instead rebuilds the whole term
// and searches it from the top, which is the cost that the source describes. The steps are the
// same, but a recursion n deep then takes time n^2.
#include "variants/classical/substitution.h"

// Where the steps are shown, or NULL, and how many host functions are waiting for this reduction.
static FILE *trace;
static int trace_depth;

INLINE bool is_value(const NamedTerm *term) {
    return term->kind <= EXPRESSION_LAMBDA;
}

INLINE Value value_of(const NamedTerm *term) {
    return term->kind == EXPRESSION_CONSTANT ? term->constant : (Value)term;
}

// The subterm in which the next step lies, or NULL if `term` is itself the redex.
INLINE const NamedTerm *inner_redex(const NamedTerm *term) {
    if (term->kind == EXPRESSION_GET || term->kind == EXPRESSION_LETREC)
        return NULL;
    if (!is_value(term->first))
        return term->first;
    if (term->kind == EXPRESSION_IF || term->kind == EXPRESSION_SEQUENCE)
        return NULL;
    return term->second && !is_value(term->second) ? term->second : NULL;
}

// `outer` with `inner` in the place of its inner_redex.
INLINE const NamedTerm *plug(const NamedTerm *outer, const NamedTerm *inner) {
    NamedTerm *copy = NEW_ARRAY(NamedTerm, 1);
    *copy = *outer;
    if (is_value(outer->first))
        copy->second = inner;
    else
        copy->first = inner;
    return copy;
}

// The terms around a place, outermost first.
typedef VECTOR(const NamedTerm *) Surroundings;

INLINE void descend(Surroundings *context, const NamedTerm *outer) {
    if (LIKELY(context->count < context->capacity))
        context->items[context->count++] = outer;
    else
        vector_push(context, outer);
}

static const NamedTerm *whole_term(const Surroundings *context, const NamedTerm *term) {
    for (size_t i = context->count; i-- > 0;)
        term = plug(context->items[i], term);
    return term;
}

static void show(const char *arrow, const NamedTerm *term, Code enter) {
    Text line = {0};
    text_format(&line, "%*s%s", 4 * trace_depth, "", arrow);
    term_print(&line, expression_to_term(term, enter));
    text_add_char(&line, '\n');
    text_write(&line, trace);
}

// The reductions that the host starts are indented. A partial application prints as it was
// written, so the step that makes one has no line.
static const NamedTerm *traced_host_step(const NamedTerm *redex, Code enter) {
    int depth = trace_depth++;
    NamedTerm *result = expression_constant(apply(value_of(redex->first), value_of(redex->second)));
    trace_depth = depth; // not a decrement: an escape may have left several levels
    const Term *written = expression_to_term(redex, enter);
    for (size_t operands = 1; operands < 3; operands++) {
        const Host *host = term_host_call(written, operands);
        if (host && (size_t)host->arity > operands)
            result->shown = written;
    }
    return result;
}

INLINE const NamedTerm *contract(const NamedTerm *redex, Code enter) {
    switch (redex->kind) {
    case EXPRESSION_APPLY:
        if (LIKELY(is_closure_of(value_of(redex->first), enter))) {
            COUNT(applications);
            return beta_reduce(value_of(redex->first), redex->second);
        }
        if (UNLIKELY(trace))
            return traced_host_step(redex, enter);
        return expression_constant(apply(value_of(redex->first), value_of(redex->second)));
    case EXPRESSION_IF:
        return is_true(value_of(redex->first)) ? redex->second : redex->third;
    case EXPRESSION_LETREC:
        return unfold_letrec(redex);
    case EXPRESSION_GET:
        return expression_constant(store_get(redex->reference));
    case EXPRESSION_SET:
        store_set(redex->reference, value_of(redex->first));
        return redex->first;
    case EXPRESSION_SEQUENCE:
        return redex->second;
#define UNARY(identifier, name, host) \
    case EXPRESSION_##identifier:     \
        return expression_constant(primitive_##host(value_of(redex->first)));
#define BINARY(identifier, name, host) \
    case EXPRESSION_##identifier:      \
        return expression_constant(    \
            primitive_##host(value_of(redex->first), value_of(redex->second)));
        UNARY_HOSTS(UNARY)
        BINARY_HOSTS(BINARY)
    default:
        __builtin_unreachable(); // the term is closed
    }
}

INLINE bool is_host_redex(const NamedTerm *redex, Code enter) {
    return redex->kind == EXPRESSION_APPLY && !is_closure_of(value_of(redex->first), enter);
}

static Value enter_from_hole(Value self, Value argument);
static Value enter_from_root(Value self, Value argument);

// Takes steps until the term is a value, or a host function's redex: a tail call, for the caller.
static __attribute__((noinline)) const NamedTerm *take_steps(const NamedTerm *term, Code enter) {
    Surroundings context = {0};
    for (;;) {
        if (is_value(term)) {
            if (context.count == 0)
                return term;
            term = plug(context.items[--context.count], term);
        }
        for (const NamedTerm *inner; (inner = inner_redex(term)); term = inner)
            descend(&context, term);
        COUNT(transitions);
        if (context.count == 0 && is_host_redex(term, enter) && !trace)
            return term;
        const NamedTerm *redex = term;
        term = contract(redex, enter);
        if (UNLIKELY(trace) && !(is_host_redex(redex, enter) && term->shown))
            show("-> ", whole_term(&context, term), enter);
        if (enter == enter_from_root) {
            term = whole_term(&context, term);
            context.count = 0;
        }
    }
}

static Value reduce(const NamedTerm *term, Code enter) {
    if (UNLIKELY(trace))
        show("   ", term, enter);
    term = take_steps(term, enter);
    return is_value(term) ? value_of(term) : apply(value_of(term->first), value_of(term->second));
}

static Value reduce_application(Value lambda, Value argument, Code enter) {
    COUNT_BY(applications, -1); // the caller has counted this one
    return reduce(NEW(NamedTerm, .kind = EXPRESSION_APPLY, .first = (const NamedTerm *)lambda,
                      .second = expression_constant(argument)),
                  enter);
}

static Value enter_from_hole(Value self, Value argument) {
    return reduce_application(self, argument, enter_from_hole);
}

static Value enter_from_root(Value self, Value argument) {
    return reduce_application(self, argument, enter_from_root);
}

typedef struct {
    Term term; // first, so that the code prints as a term
    const NamedTerm *expression;
    Code enter;
    FILE *trace;
} Program;

static void prepare(Variant *variant) {
    const char *search = variant_modifier(variant, "search", "hole");
    if (!string_equal(search, "hole") && !string_equal(search, "root"))
        fail(STATUS_INPUT, "the modifier `search` is one of hole|root, not `%s`", search);
}

static void *load(const Term *term, const Variant *variant) {
    bool from_root = string_equal(variant_modifier(variant, "search", "hole"), "root");
    Code enter = from_root ? enter_from_root : enter_from_hole;
    return NEW(Program, *term, expression_of(term, enter), enter, variant->trace);
}

static Value run(void *code) {
    const Program *program = code;
    trace = program->trace;
    trace_depth = 0;
    return reduce(program->expression, program->enter);
}

static const Evaluator smallstep = {
    .name = "smallstep",
    .family = "classical",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "small-step reduction by substitution; `run --trace` shows the steps",
    .native = SUBSTITUTION_NATIVE,
    .features = FEATURE_COUNTS_BETA | FEATURE_COUNTS_TRANSITIONS | FEATURE_TRACES_RUN,
    // Listed values are run on every program of the corpus, and `root` cannot finish the deep ones.
    .modifiers = (const Modifier[]){{"search", NULL}, {0}},
    .prepare = prepare,
    .load = load,
    .run = run,
};
REGISTER_EVALUATOR(smallstep)
