// Bulk combinators, after Kiselyov, "λ to SKI, semantically": an elimination algorithm that no
// finite set of rules gives, and the model for one written in C. It has only to turn a term into an
// Expr: expr.h runs, prints and measures that.
//
//     Bn f g x1 ... xn = f (g x1 ... xn)
//     Cn f g x1 ... xn = f x1 ... xn g
//     Sn f g x1 ... xn = f x1 ... xn (g x1 ... xn)
//
// A term becomes (n, d): closed code d that awaits the n innermost variables.
//
//     index 0 = (1, I)            index i + 1 = (n + 1, Bn K d)   if index i = (n, d)
//     \ (0, d) = (0, K d)         \ (n, d)    = (n - 1, d)
//
//     (0, a) (m, b) = (m, Bm a b)           (n, a) (m, b) = (m, B(m-n) (Sn a) b)        if n < m
//     (n, a) (0, b) = (n, Cn a b)           (n, a) (m, b) = (n, C(n-m) (B(n-m) Sm a) b) if n > m
//     (n, a) (n, b) = (n, Sn a b)           (0, a) (0, b) = (0, a b)
//
// Under an abstraction the last case would run too early for call by value. There it is
// (1, B1 a (K b)), which waits for the innermost variable. A free variable is (0, its name).
#include "core/support/map.h"
#include "variants/elimination/expr.h"
#include "variants/elimination/stages.h"

// Bn f g holds {n, f, g}. Each argument but the last adds a link {arguments still awaited, the
// closure before, the argument}, so that nothing runs until all have come.
enum { AWAITED, FIRST, SECOND };
enum { PREVIOUS = FIRST, ARGUMENT = SECOND };

STAGE(identity) {
    COUNT_ENTRY("I");
    return argument;
}

STAGE(constant_body) {
    COUNT_ENTRY("K");
    return HELD(self, 0);
}

STAGE(constant) {
    NEW_STAGE(constant_body, 1);
    HELD(closure, 0) = argument;
    return (Value)closure;
}

INLINE Value hold(Value self, Value argument, Code next, Value awaited, Value first) {
    NEW_STAGE(next, 3);
    HELD(closure, AWAITED) = awaited;
    HELD(closure, FIRST) = first;
    HELD(closure, SECOND) = argument;
    return (Value)closure;
}

// Applies `function` to the arguments that the chain from `link` back to `root` holds.
static Value replay(Value function, Value link, Value root) {
    if (HELD(link, PREVIOUS) != root)
        function = replay(function, HELD(link, PREVIOUS), root);
    return apply(function, HELD(link, ARGUMENT));
}

INLINE Value pass(Value function, Value link, Value root, Value last) {
    return apply(link == root ? function : replay(function, link, root), last);
}

INLINE Value finish(Value link, Value root, Value last, bool to_left, bool to_right) {
    Value left = to_left ? pass(HELD(root, FIRST), link, root, last) : HELD(root, FIRST);
    return apply(left, to_right ? pass(HELD(root, SECOND), link, root, last) : HELD(root, SECOND));
}

// For each letter: Xn, Xn f, Xn f g (which is the root), a link, and the last link.
#define BULK(X, to_left, to_right)                                                           \
    STAGE(X##_link);                                                                         \
    STAGE(X##_last_link) {                                                                   \
        COUNT_ENTRY(#X "n");                                                                 \
        Value root = HELD(self, PREVIOUS);                                                   \
        while (as_closure(root)->code == X##_link)                                           \
            root = HELD(root, PREVIOUS);                                                     \
        return finish(self, root, argument, to_left, to_right);                              \
    }                                                                                        \
    STAGE(X##_link) {                                                                        \
        Value awaited = HELD(self, AWAITED) - 1;                                             \
        return hold(self, argument, awaited == 1 ? X##_last_link : X##_link, awaited, self); \
    }                                                                                        \
    STAGE(X##_root) {                                                                        \
        return X##_link(self, argument);                                                     \
    }                                                                                        \
    STAGE(X##_single) {                                                                      \
        COUNT_ENTRY(#X "1");                                                                 \
        return finish(self, self, argument, to_left, to_right);                              \
    }                                                                                        \
    STAGE(X##_second) {                                                                      \
        Value awaited = HELD(self, AWAITED);                                                 \
        Code next = awaited == 1 ? X##_single : X##_root;                                    \
        return hold(self, argument, next, awaited, HELD(self, FIRST));                       \
    }                                                                                        \
    STAGE(X##_first) {                                                                       \
        return hold(self, argument, X##_second, HELD(self, AWAITED), argument);              \
    }
BULK(B, false, true)
BULK(C, true, false)
BULK(S, true, true)

typedef struct {
    char letter;
    Code code;
    Map by_count; // the Exprs made so far
} Bulk;

typedef VECTOR(const Expr *) Exprs;

typedef struct {
    Bulk b, c, s;
    const Expr *k;
    Exprs indices; // the code of each de Bruijn index so far
} Translator;

typedef struct {
    size_t level;
    const Expr *code;
} Awaiting;

static const Expr *bulk(Bulk *kind, size_t count) {
    const Expr *expr = (const Expr *)map_get(&kind->by_count, (const void *)count);
    if (expr)
        return expr;
    Symbol symbol = {name_of(string_format("%c%zu", kind->letter, count))};
    expr = expr_combinator(host_hold_first(kind->code, count), symbol);
    map_put(&kind->by_count, (const void *)count, (intptr_t)expr);
    return expr;
}

static const Expr *bulk_of(Bulk *kind, size_t count, const Expr *first, const Expr *second) {
    return expr_apply(expr_apply(bulk(kind, count), first), second);
}

static Awaiting translate_index(Translator *translator, size_t index) {
    Exprs *known = &translator->indices;
    while (known->count <= index)
        vector_push(known, bulk_of(&translator->b, known->count, translator->k,
                                   known->items[known->count - 1]));
    return (Awaiting){index + 1, known->items[index]};
}

static Awaiting combine(Translator *translator, Awaiting left, Awaiting right) {
    size_t n = left.level;
    size_t m = right.level;
    if (n == 0)
        return (Awaiting){m, bulk_of(&translator->b, m, left.code, right.code)};
    if (m == 0)
        return (Awaiting){n, bulk_of(&translator->c, n, left.code, right.code)};
    if (n == m)
        return (Awaiting){n, bulk_of(&translator->s, n, left.code, right.code)};
    if (n < m) {
        const Expr *inner = expr_apply(bulk(&translator->s, n), left.code);
        return (Awaiting){m, bulk_of(&translator->b, m - n, inner, right.code)};
    }
    const Expr *inner = bulk_of(&translator->b, n - m, bulk(&translator->s, m), left.code);
    return (Awaiting){n, bulk_of(&translator->c, n - m, inner, right.code)};
}

static Awaiting translate(Translator *translator, const Term *term, size_t depth) {
    if (term->kind == TERM_CONSTANT)
        return (Awaiting){0, expr_constant(term->constant)};
    if (term->kind == TERM_VARIABLE && term->variable.index >= depth)
        return (Awaiting){0, expr_variable(term->variable.name, term->variable.index - depth + 1)};
    if (term->kind == TERM_VARIABLE)
        return translate_index(translator, term->variable.index);
    if (term->kind == TERM_LAMBDA) {
        Awaiting body = translate(translator, term->lambda.body, depth + 1);
        return body.level ? (Awaiting){body.level - 1, body.code}
                          : (Awaiting){0, expr_apply(translator->k, body.code)};
    }
    Awaiting left = translate(translator, term->apply.function, depth);
    Awaiting right = translate(translator, term->apply.argument, depth);
    if (depth == 0)
        return (Awaiting){0, expr_apply(left.code, right.code)};
    if (left.level == 0 && right.level == 0)
        right = (Awaiting){1, expr_apply(translator->k, right.code)};
    return combine(translator, left, right);
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    static const Closure k = {constant};
    static const Closure i = {identity};
    Translator translator = {{'B', B_first},
                             {'C', C_first},
                             {'S', S_first},
                             expr_combinator((Value)&k, (Symbol){name_of("K")})};
    vector_push(&translator.indices, expr_combinator((Value)&i, (Symbol){name_of("I")}));
    const Expr *code = translate(&translator, term, 0).code;
    size_t limit = limits_code_size(term_size(term));
    if (code->size > limit)
        fail_code_size(limit);
    return (void *)code;
}

static const Evaluator kiselyov = {
    .name = "kiselyov",
    .family = "elimination",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "Kiselyov's bulk combinators Bn, Cn and Sn: code of linear size",
    .native = NATIVE_FREE_VARIABLES,
    .load = load,
    .run = expr_run,
    .print = expr_print,
    .size = expr_size,
};
REGISTER_EVALUATOR(kiselyov)
