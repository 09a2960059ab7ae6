// After Kiselyov, "λ to SKI, semantically". The bulk combinators pass n variables at once:
//
//     Bn f g x1 ... xn = f (g x1 ... xn)
//     Cn f g x1 ... xn = f x1 ... xn g
//     Sn f g x1 ... xn = f x1 ... xn (g x1 ... xn)
//
// A term becomes (V, d): closed code d that awaits the variables V, outermost first.
//
//     \x. (V x, d) = (V, d)               \x. (V, d) = ({}, K) (V, d)    if x is not in V
//     ({}, a) ({}, b) = ({}, a b)         (V, a) (W, b) = ({}, Xn) (V', a) (W', b)
//
// In the last equation the n innermost of all the variables go to the right (X is B), to the left
// (C) or to both sides (S), and V' and W' are the others.
//
// With lazy weakening a variable x is (x, I). Without, it awaits all the variables inside its
// binder too, and drops each with K. Then V is always the n innermost variables, and
//
//     index 0 = (1, I)            index i + 1 = (n + 1, Bn K d)   if index i = (n, d)
//
//     (0, a) (m, b) = (m, Bm a b)           (n, a) (m, b) = (m, B(m-n) (Sn a) b)        if n < m
//     (n, a) (0, b) = (n, Cn a b)           (n, a) (m, b) = (n, C(n-m) (B(n-m) Sm a) b) if n > m
//     (n, a) (n, b) = (n, Sn a b)
//
// η makes `B1 a I` into `a`, and `Bn a I` into `B(n-1) a`. By value, (0, a b) would run too early
// under an abstraction. There it is (1, B1 a (K b)), which waits for the innermost variable.
#include "variants/elimination/bulk.h"

#include "core/base/limits.h"
#include "core/rules/need.h"
#include "core/support/map.h"
#include "variants/elimination/expr.h"

// A set of variables, innermost first, in runs of neighbours. NULL is the empty set.
typedef struct Awaited {
    size_t depth; // the binders around the innermost one, and its own
    size_t run;   // the number of variables in this run
    size_t total; // and in the whole set
    const struct Awaited *outer;
} Awaited;

typedef struct {
    const Awaited *variables;
    const Expr *code;
} Awaiting;

typedef struct {
    BulkOptions options;
    Map combinators;              // those made so far, by letter and count
    VECTOR(const Expr *) indices; // the code of each de Bruijn index so far
    size_t size_limit;
} Translator;

static size_t least(size_t one, size_t other) {
    return one < other ? one : other;
}

static size_t depth_of(const Awaited *set) {
    return set ? set->depth : 0;
}

static const Awaited *with_run(const Awaited *outer, size_t depth, size_t run) {
    size_t total = run + (outer ? outer->total : 0);
    if (outer && outer->depth == depth - run)
        return NEW(Awaited, depth, run + outer->run, total, outer->outer);
    return NEW(Awaited, depth, run, total, outer);
}

// `count` is at most the length of the first run.
static const Awaited *without_innermost(const Awaited *set, size_t count) {
    if (count == set->run)
        return set->outer;
    return NEW(Awaited, set->depth - count, set->run - count, set->total - count, set->outer);
}

// The combinator that passes on the innermost variable of two sets, or 0 if both are empty.
static char letter_for(const Awaited *left, const Awaited *right) {
    if (depth_of(left) == depth_of(right))
        return left ? 'S' : 0;
    return depth_of(left) > depth_of(right) ? 'C' : 'B';
}

// Removes the innermost neighbours that go the same way, and returns their number.
static size_t take_run(const Awaited **left, const Awaited **right) {
    if (depth_of(*left) < depth_of(*right))
        return take_run(right, left);
    size_t gap = depth_of(*left) - depth_of(*right);
    ASSUME(*left && (gap || *right));
    size_t count = least((*left)->run, gap ? gap : (*right)->run);
    *left = without_innermost(*left, count);
    if (!gap)
        *right = without_innermost(*right, count);
    return count;
}

static const Awaited *united(const Awaited *left, const Awaited *right) {
    if (!left || !right)
        return left ? left : right;
    size_t depth = left->depth > right->depth ? left->depth : right->depth;
    size_t run = take_run(&left, &right);
    return with_run(united(left, right), depth, run);
}

static Awaiting combinator(Translator *translator, char letter, size_t count) {
    const void *key = (const void *)(count << 8 | (size_t)letter);
    if (!map_get(&translator->combinators, key)) {
        Symbol symbol = {
            name_of(count ? string_format("%c%zu", letter, count) : string_format("%c", letter))};
        map_put(&translator->combinators, key,
                (intptr_t)expr_combinator(translator->options.combinator(letter, count), symbol));
    }
    return (Awaiting){NULL, (const Expr *)map_get(&translator->combinators, key)};
}

// The code of an application, which awaits the variables of both its sides.
static const Expr *applied(Translator *translator, Awaiting left, Awaiting right) {
    char letter = letter_for(left.variables, right.variables);
    if (!letter) {
        const Expr *code = expr_apply(left.code, right.code);
        if (code->size > translator->size_limit)
            fail_code_size(translator->size_limit);
        return code;
    }
    size_t count = 0;
    if (!left.variables && right.variables) { // the loop would take a turn for each run
        count = right.variables->total;
        right.variables = NULL;
    }
    while (letter_for(left.variables, right.variables) == letter)
        count += take_run(&left.variables, &right.variables);
    if (translator->options.eta && letter == 'B' && !right.variables &&
        right.code == combinator(translator, 'I', 0).code)
        return count == 1 ? left.code
                          : applied(translator, combinator(translator, 'B', count - 1), left);
    left.code = applied(translator, combinator(translator, letter, count), left);
    return applied(translator, left, right);
}

static Awaiting weakened(Translator *translator, Awaiting term) {
    return (Awaiting){term.variables, applied(translator, combinator(translator, 'K', 0), term)};
}

static Awaiting translate_index(Translator *translator, size_t index, size_t depth) {
    if (translator->options.lazy_weakening)
        return (Awaiting){with_run(NULL, depth - index, 1), translator->indices.items[0]};
    for (size_t known = translator->indices.count; known <= index; known++) {
        Awaiting inner = {with_run(NULL, known, known), translator->indices.items[known - 1]};
        vector_push(&translator->indices, weakened(translator, inner).code);
    }
    return (Awaiting){with_run(NULL, depth, index + 1), translator->indices.items[index]};
}

static const Expr *translate_free(const Translator *translator, const Term *variable,
                                  size_t depth) {
    Name construct = need_combinator(variable);
    if (construct)
        return expr_combinator(translator->options.construct(construct), (Symbol){construct});
    return expr_variable(variable->variable.name, variable->variable.index - depth + 1);
}

static Awaiting translate(Translator *translator, const Term *term, size_t depth) {
    if (term->kind == TERM_CONSTANT)
        return (Awaiting){NULL, expr_constant(term->constant)};
    if (term->kind == TERM_VARIABLE && term->variable.index >= depth)
        return (Awaiting){NULL, translate_free(translator, term, depth)};
    if (term->kind == TERM_VARIABLE)
        return translate_index(translator, term->variable.index, depth);
    if (term->kind == TERM_LAMBDA) {
        Awaiting body = translate(translator, term->lambda.body, depth + 1);
        if (body.variables && body.variables->depth > depth)
            return (Awaiting){without_innermost(body.variables, 1), body.code};
        return weakened(translator, body);
    }
    Awaiting left = translate(translator, term->apply.function, depth);
    Awaiting right = translate(translator, term->apply.argument, depth);
    if (translator->options.by_value && depth > 0 && !left.variables && !right.variables)
        right = (Awaiting){with_run(NULL, depth, 1), weakened(translator, right).code};
    return (Awaiting){united(left.variables, right.variables), applied(translator, left, right)};
}

const Expr *bulk_translate(const Term *term, BulkOptions options) {
    Translator translator = {options, .size_limit = limits_code_size(term_size(term))};
    vector_push(&translator.indices, combinator(&translator, 'I', 0).code);
    return translate(&translator, term, 0).code;
}
