#include "harness/discover/model.h"

#include "core/runtime/library.h"
#include "core/runtime/primitives.h"

// Each kind of work, with its instructions in the curried and in the saturated back end. Most are
// rounded from least-squares fits to callgrind's counts, with gcc 12 on x86-64, of the default
// training programs under c1, c2, c3 and sets grown from them.
#define WORK(X)                                                                                    \
    X(ENTRY, 5.5, 8)       /* of a body that is neither of the next two */                         \
    X(PROJECTION, 3.5, -8) /* a body that is a variable, which a saturated caller reads */         \
    X(SELECTION, 3.5, 14)  /* a body that passes some variables to an operand */                   \
    X(FRAME, 4.5, 2)       /* a body that makes a call and goes on */                              \
    X(KEPT, 0, 3)          /* a variable that is kept across such a call */                        \
    X(ARGUMENT, 4.5, 1)                                                                            \
    X(SPILLED, 0, 5) /* an argument past the fourth */                                             \
    X(OPERAND_CALL, 0, 1)                                                                          \
    X(UNKNOWN_CALL, 0, 18)                                                                         \
    X(STAGE, 30, 0)    /* a combinator gets a variable that is not its last */                     \
    X(OPERAND, 18, 25) /* a combinator gets an operand at run time */                              \
    X(CLOSURE, 0, 30)  /* it gets any at run time */                                               \
    X(HELD, 6, 0)      /* a word in a curried closure */                                           \
    X(SPLIT, 0, 30)    /* a function gets its arguments in two calls */                            \
    X(OVERRUN, 0, 50)  /* an operand gets, as one of its own, a variable that is for its result */ \
    X(HOST_CALL, 1, 3) /* a host function that is not done in place */                             \
    X(HOST_STAGE, 24, 9) /* it gets an operand that is not its last */                             \
    X(PRIMITIVE, 5, 2)                                                                             \
    X(PAIR, 16, 12)

typedef enum {
#define X(kind, ...) kind,
    WORK(X)
#undef X
        WORK_KINDS
} Work;

static const double prices[WORK_KINDS][CALLS_COUNT] = {
#define X(kind, curried, saturated) {curried, saturated},
    WORK(X)
#undef X
};

enum { REGISTERS = 4, MOST_BRANCHES = 16 };

typedef struct {
    const Translation *translation;
    double work[WORK_KINDS];
    // Of the rewrite at hand.
    size_t operands;
    size_t variables;
    double branches[MOST_BRANCHES]; // how often each branch in the pattern is taken, in order
    size_t branch_count;
    size_t next_branch;
    double framed; // the most often that a call in the body is not a tail call
} Estimator;

static double times_of(const Region *region) {
    return (double)region->evaluations;
}

// A host function is charged where the source has it, and given back where a pattern takes it.
static void add_constant(Estimator *estimator, Value constant, double times) {
    const Host *host = any_host_of(constant);
    if (host || store_getter_target(constant) || store_setter_target(constant))
        estimator->work[HOST_CALL] += times;
    if (host)
        estimator->work[HOST_STAGE] += times * (host->arity - 1);
}

static void add_source(Estimator *estimator, const Term *term, double times) {
    if (term->kind == TERM_LAMBDA) {
        const Region *region = workload_region(estimator->translation->workload, term);
        add_source(estimator, term->lambda.body, times_of(region));
    } else if (term->kind == TERM_APPLY) {
        add_source(estimator, term->apply.function, times);
        add_source(estimator, term->apply.argument, times);
    } else if (term->kind == TERM_CONSTANT && host_of(term->constant)) {
        add_constant(estimator, term->constant, times);
        estimator->work[host_of(term->constant)->id == HOST_CONS ? PAIR : PRIMITIVE] += times;
    } else if (term->kind == TERM_CONSTANT) {
        add_constant(estimator, term->constant, times);
    }
}

// The pattern

bool shape_is_conditional(const Shape *shape) {
    for (int operands = 0; operands < 3; operands++, shape = shape->left)
        if (shape->kind != SHAPE_APPLY)
            return false;
    return shape->kind == SHAPE_CONSTANT && shape->constant == host_value(HOST_IF);
}

static void note_branch(Estimator *estimator, const Expr *thunk, const Region *around) {
    if (estimator->branch_count < MOST_BRANCHES)
        estimator->branches[estimator->branch_count++] =
            times_of(translation_region(estimator->translation, thunk, around));
}

// An application that may well give a function which waits for more.
static bool is_partial(const Expr *expr) {
    return expr->kind == EXPR_APPLY &&
           !(expr->function->kind == EXPR_CONSTANT && store_getter_target(expr->function->value));
}

// In the order in which a body has its parts: the value of a `let` comes before its body.
static void add_pattern(Estimator *estimator, const Shape *shape, const Expr *expr,
                        const Region *region) {
    if (shape->kind == SHAPE_CONSTANT || shape->kind == SHAPE_GETTER ||
        shape->kind == SHAPE_SETTER) {
        add_constant(estimator, expr->value, -times_of(region));
    } else if (shape->kind == SHAPE_LAMBDA) {
        add_pattern(estimator, shape->left, expr->body,
                    translation_region(estimator->translation, expr, region));
    } else if (shape->kind == SHAPE_APPLY && shape->left->kind == SHAPE_LAMBDA) {
        add_pattern(estimator, shape->right, expr->argument, region);
        add_pattern(estimator, shape->left, expr->function, region);
    } else if (shape->kind == SHAPE_APPLY) {
        if (shape_is_conditional(shape)) {
            note_branch(estimator, expr->function->argument, region);
            note_branch(estimator, expr->argument, region);
        }
        if (shape->left->kind == SHAPE_METAVARIABLE && shape->right->kind == SHAPE_VARIABLE)
            estimator->work[OVERRUN] += times_of(region);
        if (shape->left->kind == SHAPE_METAVARIABLE && is_partial(expr->function))
            estimator->work[SPLIT] += times_of(region);
        add_pattern(estimator, shape->left, expr->function, region);
        add_pattern(estimator, shape->right, expr->argument, region);
    }
}

// The body of the combinator. `lets` is the number of names that `let` has bound.

static void add_body(Estimator *estimator, const Term *term, size_t lets, double times, bool last);

static bool is_operand(const Estimator *estimator, const Term *term, size_t lets) {
    return term->kind == TERM_VARIABLE && term->variable.index >= lets + estimator->variables;
}

static bool is_variable(const Estimator *estimator, const Term *term, size_t lets) {
    return term->kind == TERM_VARIABLE && !is_operand(estimator, term, lets);
}

typedef struct {
    const Term *head;
    size_t count;
    size_t leading; // of the arguments: variables that go to an operand
} Spine;

static Spine spine_of(const Estimator *estimator, const Term *term, size_t lets) {
    if (term->kind != TERM_APPLY)
        return (Spine){term};
    Spine spine = spine_of(estimator, term->apply.function, lets);
    spine.leading += spine.leading == spine.count && is_operand(estimator, spine.head, lets) &&
                     is_variable(estimator, term->apply.argument, lets);
    spine.count++;
    return spine;
}

static void add_call(Estimator *estimator, Work kind, size_t count, double times, bool last) {
    if (count == 0)
        return;
    estimator->work[kind] += times;
    estimator->work[ARGUMENT] += times * (double)count;
    estimator->work[SPILLED] += count > REGISTERS ? times * (double)(count - REGISTERS) : 0;
    if (!last)
        estimator->work[KEPT] += times * (double)estimator->variables;
    if (!last && times > estimator->framed)
        estimator->framed = times;
}

static void add_application(Estimator *estimator, const Term *term, size_t lets, double times,
                            bool last) {
    Spine spine = spine_of(estimator, term, lets);
    const Host *host = spine.head->kind == TERM_CONSTANT ? any_host_of(spine.head->constant) : NULL;
    size_t arity = host && !(host->flags & HOST_CALLS_BACK) ? (size_t)host->arity : SIZE_MAX;
    bool in_place = spine.count >= arity;
    size_t rest = spine.count - (in_place ? arity : spine.leading);
    for (size_t i = spine.count; i-- > 0; term = term->apply.function) {
        const Term *argument = term->apply.argument;
        bool reads = i == 0 && argument->kind == TERM_CONSTANT && argument->constant == VALUE_NIL &&
                     is_operand(estimator, spine.head, lets);
        add_body(estimator, argument, lets, times, false);
        estimator->work[ARGUMENT] += reads ? times : 0;
        rest -= reads;
    }
    if (!in_place)
        add_body(estimator, spine.head, lets, times, false);
    add_call(estimator, OPERAND_CALL, spine.leading, times, last && rest == 0);
    add_call(estimator, UNKNOWN_CALL, rest, times, last);
}

static double next_branch(Estimator *estimator, double times) {
    return estimator->next_branch < estimator->branch_count
               ? estimator->branches[estimator->next_branch++]
               : times / 2;
}

static void add_body(Estimator *estimator, const Term *term, size_t lets, double times, bool last) {
    if (term->kind == TERM_CONSTANT) {
        add_constant(estimator, term->constant, times);
    } else if (term->kind == TERM_APPLY) {
        add_application(estimator, term, lets, times, last);
    } else if (term->kind == TERM_IF) {
        double then = next_branch(estimator, times);
        double otherwise = next_branch(estimator, times);
        add_body(estimator, term->branch.test, lets, times, false);
        add_body(estimator, term->branch.then, lets, then, last);
        add_body(estimator, term->branch.otherwise, lets, otherwise, last);
    } else {
        for (size_t i = 0; i < term_child_count(term); i++)
            add_body(estimator, term_child(term, i), lets + term_binder_count(term, i), times,
                     last && i > 0);
    }
}

static void add_entry(Estimator *estimator, const Term *body, double times) {
    Spine spine = spine_of(estimator, body, 0);
    bool selects = is_operand(estimator, spine.head, 0) && spine.leading == spine.count;
    estimator->work[is_variable(estimator, body, 0) ? PROJECTION
                    : selects                       ? SELECTION
                                                    : ENTRY] += times;
    add_body(estimator, body, 0, times, true);
    estimator->work[FRAME] += estimator->framed;
}

// The closures that the combinator makes before its body runs.

static void add_operands(Estimator *estimator, const Rewrite *rewrite) {
    double times = times_of(rewrite->around);
    size_t held = estimator->operands;
    for (const Expr *code = rewrite->code; code->kind == EXPR_APPLY && held > 0;
         code = code->function) {
        estimator->work[OPERAND] += times;
        estimator->work[HELD] += times * (double)held--;
    }
    estimator->work[CLOSURE] += rewrite->code->kind == EXPR_APPLY ? times : 0;
}

// Returns how often the last variable comes.
static double add_variables(Estimator *estimator, const Rewrite *rewrite) {
    const Expr *lambda = rewrite->matched;
    const Region *region = rewrite->around;
    size_t held = estimator->operands;
    for (size_t i = 1;; i++) {
        if (lambda->kind == EXPR_LAMBDA) {
            region = translation_region(estimator->translation, lambda, region);
            lambda = lambda->body;
        }
        if (i == estimator->variables)
            return times_of(region);
        held = held < 3 ? held + 1 : 2; // a large closure holds the one before it
        estimator->work[STAGE] += times_of(region);
        estimator->work[HELD] += times_of(region) * (double)held;
    }
}

static void add_rewrite(Estimator *estimator, const Rewrite *rewrite) {
    const Shape *right = rewrite->rule->right;
    estimator->branch_count = 0;
    estimator->next_branch = 0;
    estimator->framed = 0;
    add_pattern(estimator, rewrite->rule->left, rewrite->matched, rewrite->around);
    if (right->kind != SHAPE_COMBINATOR)
        return;
    estimator->operands = right->operands.count;
    estimator->variables = right->combinator->arity - right->operands.count;
    add_operands(estimator, rewrite);
    double times = add_variables(estimator, rewrite);
    add_entry(estimator, right->combinator->body, times);
    if (rewrite->written != rewrite->matched && rewrite->written->body->kind == EXPR_LAMBDA)
        estimator->work[SPLIT] += times;
}

double model_instructions(const Translation *translation, Calls calls) {
    Estimator estimator = {translation};
    add_source(&estimator, translation->workload->term, 1);
    for (size_t i = 0; i < translation->rewrites.count; i++)
        add_rewrite(&estimator, translation->rewrites.items[i]);
    double instructions = 0;
    for (size_t kind = 0; kind < WORK_KINDS; kind++)
        instructions += estimator.work[kind] * prices[kind][calls];
    return instructions > 1 ? instructions : 1;
}
