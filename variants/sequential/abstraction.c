// From Λs to Λe: variables become operations on environments (Douence and Fradet, section 4).
//
//     As (E1 ∘ E2) ρ  = dupl_e ∘ As E1 ρ ∘ swap_se ∘ As E2 ρ
//     As (push_s E) ρ = push_s(As E ρ) ∘ mkclos
//     As (grab_s E) ρ = grab_e(As E ρ)
//     As (λ_s x. E) ρ = bind ∘ As E (ρ, x)
//                     = pop_se ∘ As E ρ            if x is not free in E: the pop rule
//     As x_i ρ        = fst^i ∘ snd ∘ appclos
//     As (push_s x_i) ρ = fst^i ∘ snd              the unboxing rule
//
// Ac differs in having get_i for fst^i ∘ snd, and with ρ̄ for the variables free in E:
//
//     Ac (push_s E) ρ = Copy ρ̄ ∘ push_s(Copy ρ̄ ∘ Ac E ρ̄) ∘ mkclos
//     Ac (grab_s E) ρ = Copy ρ̄ ∘ grab_e(Copy ρ̄ ∘ Ac E ρ̄)           which the paper does not give
//
// As in Figures 5, 7 and 8, no environment is saved for code that needs none:
//
//     A (E ∘ app) ρ      = A E ρ ∘ appclos          likewise app_L, prim, assign and regrab
//     A (push_s ε ∘ E) ρ = push_s ε ∘ swap_se ∘ A E ρ
#include <stdlib.h>

#include "core/base/limits.h"
#include "variants/sequential/expression.h"

typedef struct {
    bool copied;
    bool laws;
    uint32_t length; // of ρ
    uint32_t room;   // its greatest length since the innermost closure began
} Abstractor;

// The walk that finds each closure's ρ̄, in time proportional to the sum of their lengths.
typedef struct {
    VECTOR(Copy *) copies; // one for each closure around the walk, outermost first
    size_t captured;
    size_t limit;
} Captures;

static void capture(Captures *captures, Binder *binder) {
    while (binder->closure_nest < captures->copies.count) {
        Copy *copy = captures->copies.items[binder->closure_nest++];
        vector_push(&copy->variables, binder);
        if (++captures->captured > captures->limit)
            fail(STATUS_TOO_LARGE,
                 "code too large: the closures pass the limit of %zu captured variables",
                 captures->limit);
    }
}

static int compare_binders(const void *left_item, const void *right_item) {
    const Binder *left = *(const Binder *const *)left_item;
    const Binder *right = *(const Binder *const *)right_item;
    return (left->source_level > right->source_level) - (left->source_level < right->source_level);
}

static void find_copies(Captures *captures, Expression *code);

static Copy *find_copy(Captures *captures, Expression *function) {
    Copy *copy = NEW(Copy, .room = 0);
    Binders *variables = &copy->variables;
    vector_push(&captures->copies, copy);
    find_copies(captures, function);
    captures->copies.count--;
    for (size_t i = 0; i < variables->count; i++)
        variables->items[i]->closure_nest--;
    if (variables->count > 1) {
        limits_hold(); // qsort may call malloc
        qsort(variables->items, variables->count, sizeof(Binder *), compare_binders);
        limits_release();
    }
    return copy;
}

static void find_recursive_copies(Captures *captures, Expression *rec) {
    for (Expression *definition = rec->first; definition; definition = definition->second)
        definition->binder->closure_nest = (uint32_t)captures->copies.count;
    for (Expression *definition = rec->first; definition; definition = definition->second)
        find_copies(captures, definition->first);
    find_copies(captures, rec->other);
}

static bool builds_closure(const Expression *code) {
    return (code->kind == SEQ_PUSH || code->kind == SEQ_GRAB_S) && code->first->kind == SEQ_LAMBDA;
}

static void find_copies(Captures *captures, Expression *code) {
    for (; code; code = code->second) {
        if (code->kind == SEQ_VARIABLE)
            capture(captures, code->binder);
        if (code->kind == SEQ_LAMBDA)
            code->binder->closure_nest = (uint32_t)captures->copies.count;
        if (code->kind == SEQ_COND)
            find_copies(captures, code->other);
        if (code->kind == SEQ_REC_S)
            find_recursive_copies(captures, code);
        else if (builds_closure(code))
            code->copy = find_copy(captures, code->first);
        else
            find_copies(captures, code->first);
    }
}

static Expression *abstract(Abstractor *abstractor, const Expression *code);

static void extend(Abstractor *abstractor, Binder *binder) {
    binder->level = abstractor->length++;
    if (abstractor->room < abstractor->length)
        abstractor->room = abstractor->length;
}

// The code that leaves the value of a variable or a constant.
static Expression *unboxed(const Abstractor *abstractor, const Expression *value) {
    if (value->kind == SEQ_CONSTANT)
        return NEW(Expression, SEQ_QUOTE, .constant = value->constant);
    uint32_t level = value->binder->level;
    return NEW(Expression, abstractor->copied ? SEQ_GET : SEQ_ACCESS,
               .index = abstractor->length - 1 - level, .slot = level);
}

// The code of `function` in the environment that `copy` makes.
static Expression *abstract_in_copy(const Abstractor *outer, const Expression *function,
                                    Copy *copy) {
    Abstractor inner = {outer->copied, outer->laws};
    const Binders *variables = &copy->variables;
    if (variables->count > 0)
        copy->slots = NEW_ARRAY(uint32_t, variables->count);
    for (size_t i = 0; i < variables->count; i++) {
        copy->slots[i] = variables->items[i]->level;
        extend(&inner, variables->items[i]);
    }
    Expression *code = abstract(&inner, function);
    for (size_t i = 0; i < variables->count; i++)
        variables->items[i]->level = copy->slots[i];
    copy->room = inner.room > 0 ? inner.room : 1;
    return code;
}

static Expression *abstract_closure(Abstractor *abstractor, const Expression *code,
                                    SequentialKind kind) {
    Expression *body = code->copy ? abstract_in_copy(abstractor, code->first, code->copy)
                                  : abstract(abstractor, code->first);
    return NEW(Expression, kind, .first = body, .copy = code->copy);
}

static Expression *abstract_lambda(Abstractor *abstractor, const Expression *lambda) {
    if (lambda->synthetic || (abstractor->laws && !lambda->binder->used))
        return NEW(Expression, SEQ_POP, .synthetic = lambda->synthetic,
                   .second = abstract(abstractor, lambda->first));
    extend(abstractor, lambda->binder);
    Expression *body = abstract(abstractor, lambda->first);
    return NEW(Expression, SEQ_BIND, .second = body, .slot = --abstractor->length);
}

static Expression *abstract_rec(Abstractor *abstractor, const Expression *rec) {
    Expression *made = NEW(Expression, SEQ_REC_E, .slot = abstractor->length);
    for (const Expression *definition = rec->first; definition; definition = definition->second)
        extend(abstractor, definition->binder);
    Expression **link = &made->first;
    for (const Expression *definition = rec->first; definition; definition = definition->second) {
        *link = expression_new(SEQ_DEFINITION, abstract(abstractor, definition->first), NULL);
        link = &(*link)->second;
    }
    made->second = abstract(abstractor, rec->other);
    abstractor->length = (uint32_t)made->slot;
    return made;
}

// The Λe form of a combinator that works on results alone, or NULL.
static Expression *without_environment(Expression *code) {
    switch (code->kind) {
    case SEQ_APP:
        return expression_new(SEQ_APPCLOS, NULL, NULL);
    case SEQ_APP_L:
        return expression_new(SEQ_APPCLOS_L, NULL, NULL);
    case SEQ_PRIMITIVE:
    case SEQ_ASSIGN:
    case SEQ_REGRAB:
        return code;
    default:
        return NULL;
    }
}

static Expression *abstract_composition(Abstractor *abstractor, const Expression *code) {
    if (code->first->kind == SEQ_MARK) {
        Expression *rest = abstract(abstractor, code->second);
        return expression_new(SEQ_MARK, NULL, expression_new(SEQ_SWAP_SE, NULL, rest));
    }
    Expression *before = abstract(abstractor, code->first);
    Expression *operation = without_environment(code->second);
    if (operation)
        return expression_new(SEQ_THEN, before, operation);
    return expression_new(SEQ_SAVE, before, abstract(abstractor, code->second));
}

static Expression *abstract(Abstractor *abstractor, const Expression *code) {
    switch (code->kind) {
    case SEQ_THEN:
        return abstract_composition(abstractor, code);
    case SEQ_PUSH:
        return builds_closure(code) ? abstract_closure(abstractor, code, SEQ_CLOSURE)
                                    : unboxed(abstractor, code->first);
    case SEQ_GRAB_S:
        return abstract_closure(abstractor, code, SEQ_GRAB_E);
    case SEQ_LAMBDA:
        return abstract_lambda(abstractor, code);
    case SEQ_REC_S:
        return abstract_rec(abstractor, code);
    case SEQ_COND: {
        Expression *then = abstract(abstractor, code->first);
        return NEW(Expression, SEQ_COND, .first = then, .other = abstract(abstractor, code->other));
    }
    case SEQ_FETCH:
        return NEW(Expression, SEQ_FETCH, .reference = code->reference);
    default:
        return expression_new(SEQ_THEN, unboxed(abstractor, code),
                              expression_new(SEQ_APPCLOS, NULL, NULL));
    }
}

Expression *abstraction_compile(Expression *code, Abstraction abstraction, bool laws, size_t limit,
                                uint32_t *room) {
    Abstractor abstractor = {abstraction == ABSTRACTION_AC, laws};
    if (abstractor.copied) {
        Captures captures = {.limit = limit};
        find_copies(&captures, code);
    }
    Expression *abstracted = abstract(&abstractor, code);
    *room = abstractor.copied ? abstractor.room : 0;
    return abstracted;
}
