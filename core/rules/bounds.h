// What stops a translation: code that is too large, too much work on the way, or rules that do not
// end. docs/rules.md gives the numbers.
#pragma once

#include "core/rules/algorithm.h"
#include "core/rules/tree.h"

// A chain of rewrites, each of a term that the one before made. A set that ends makes ever
// smaller ones, apart from one rise when inner abstractions have gone first. So rises without a new
// least size are what tells endless rewriting from code that is merely large.
typedef struct {
    const Rule *rule;
    uint32_t size;
    uint32_t least_size;
    size_t rises;
} Descent;

typedef struct {
    const Algorithm *algorithm;
    // Some sets end, and yet rise as often as a term has nodes: Tromp's moves one operand a step.
    bool rises_rightly;
    size_t most_nodes; // of a term
    size_t most_work;  // nodes made in all, most of which do not last
    size_t most_rises;
    Descent worst;         // the one with the most rises
    const Expr *recurring; // the term at which its rises became suspicious
} Bounds;

Bounds bounds_for(const Algorithm *algorithm, bool simplifies, const Expr *program);

// Each blames a rule instead, if one seems not to end.
_Noreturn void bounds_fail_size(const Bounds *bounds);
_Noreturn void bounds_fail_work(const Bounds *bounds);

// `descent`, of `expr`, has more rises than any before it. `cause` made that term.
void bounds_note_worst(Bounds *bounds, Descent descent, const Rule *cause, const Expr *expr);

// The chain `above`, continued by a rewrite of `expr`.
INLINE Descent descend(Bounds *bounds, const Descent *above, const Rule *rule, const Expr *expr) {
    if (expr->size < above->least_size)
        return (Descent){rule, expr->size, expr->size};
    Descent descent = {rule, expr->size, above->least_size,
                       above->rises + (expr->size >= above->size)};
    if (descent.rises > bounds->worst.rises)
        bounds_note_worst(bounds, descent, above->rule, expr);
    return descent;
}
