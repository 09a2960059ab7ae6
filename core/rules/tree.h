// The trees that variable elimination works on. What it leaves is a tree of symbols: constants,
// combinators and applications. Nothing here runs: a back end links that tree, by giving each
// combinator and each folded application its value.
#pragma once

#include "core/runtime/host.h"
#include "core/support/name.h"

typedef enum {
    EXPR_CONSTANT,   // of the program
    EXPR_COMBINATOR, // a constant with a name
    EXPR_FOLDED,     // a constant that is a partial application, to be evaluated in advance
    EXPR_VARIABLE,
    EXPR_LAMBDA,
    EXPR_APPLY,
} ExprKind;

// How a combinator prints. One that takes the operands in `captured` (a bit for each position)
// before the others, such as the paper's C_c, prints them in their usual places.
typedef struct {
    Name name;
    uint32_t captured;
    size_t index;      // among the combinators of a rule set
    struct Site *site; // where this one occurrence is to be counted, in a profile; else NULL
} Symbol;

// Leading operands need no other order, and so no other symbol.
INLINE uint32_t symbol_captures(uint32_t positions) {
    return positions & (positions + 1) ? positions : 0;
}

typedef struct Expr Expr;

struct Expr {
    ExprKind kind : 8;
    bool has_lambda;
    uint32_t size;                  // in nodes, as printed; it stops growing at UINT32_MAX
    const struct VariableSet *free; // see free_variables.h
    union {
        struct {
            Value value; // of a combinator or a folded application, only once it is linked
            union {
                const Symbol *symbol; // of a combinator, or a constant that prints by name
                const Expr *origin;   // the application that was folded
            };
        };
        // A variable is one Expr, to which its binder and its occurrences all point. Several
        // abstractions may bind the same one, and then the innermost counts.
        struct {
            Name name;
            size_t number; // from 1; inner binders tend to have greater numbers
        };
        struct {
            const Expr *parameter;
            const Expr *body;
        };
        struct {
            const Expr *function;
            const Expr *argument;
        };
    };
};

INLINE bool expr_is_constant(const Expr *expr) {
    return expr->kind <= EXPR_FOLDED;
}

const Expr *expr_constant(Value value);
Expr *expr_symbol(Symbol symbol);
const Expr *expr_variable(Name name, size_t number);
const Expr *expr_lambda(const Expr *parameter, const Expr *body);
const Expr *expr_apply(const Expr *function, const Expr *argument);

// A constant applied to a constant, as one constant. The function must await a further argument.
Expr *expr_folded(const Expr *function, const Expr *argument);

// Up to the names of bound variables.
bool expr_equal(const Expr *left, const Expr *right);

void expr_write(Text *out, const Expr *expr);

// For a message: cut short with "..." after about `most` bytes.
const char *expr_string(const Expr *expr, size_t most);
