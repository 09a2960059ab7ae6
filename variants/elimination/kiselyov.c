// Bulk combinators by value: an elimination algorithm that no finite set of rules gives, and the
// model for one written in C. It has only to turn a term into an Expr, as bulk.c does, and to give
// each combinator in that its value: expr.h runs, prints and measures the result.
//
//     Bn f g x1 ... xn = f (g x1 ... xn)
//     Cn f g x1 ... xn = f x1 ... xn g
//     Sn f g x1 ... xn = f x1 ... xn (g x1 ... xn)
#include "variants/elimination/bulk.h"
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

static Value combinator(char letter, size_t count) {
    static const Closure k = {constant};
    static const Closure i = {identity};
    if (count == 0)
        return (Value)(letter == 'K' ? &k : &i);
    return host_hold_first(letter == 'B' ? B_first : letter == 'C' ? C_first : S_first, count);
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    return (void *)bulk_translate(term, (BulkOptions){combinator, .by_value = true});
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
