// The expressions that variable elimination works on, and step E, which runs its result (Cohen,
// Giavitto and Michel, section 2.2.1). Code is an Expr with constants and applications only.
#pragma once

#include "core/evaluator.h"

typedef enum {
    EXPR_CONSTANT,   // of the program
    EXPR_COMBINATOR, // a constant with a name
    EXPR_FOLDED,     // a constant that is a partial application, evaluated in advance
    EXPR_VARIABLE,
    EXPR_LAMBDA,
    EXPR_APPLY,
} ExprKind;

// How a combinator prints. One that takes the operands in `captured` (a bit for each position)
// before the others, such as the paper's C_c, prints them in their usual places.
typedef struct {
    Name name;
    uint32_t captured;
} Symbol;

typedef struct Expr Expr;

struct Expr {
    ExprKind kind : 8;
    bool has_lambda;
    uint32_t size;                  // in nodes, as printed; it stops growing at UINT32_MAX
    const struct VariableSet *free; // see free_variables.h
    union {
        struct {
            Value value;
            union {
                const Symbol *symbol; // of a combinator
                const Expr *origin;   // the application that was folded
            };
        };
        // There is one Expr for each variable: its binder and its occurrences all point to it.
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
const Expr *expr_combinator(Value value, Symbol symbol);
const Expr *expr_variable(Name name, size_t number);
const Expr *expr_lambda(const Expr *parameter, const Expr *body);
const Expr *expr_apply(const Expr *function, const Expr *argument);

// The value of a constant applied to a constant. The function must await a further argument.
const Expr *expr_fold(const Expr *function, const Expr *argument);

// For a message: cut short with "..." after about `most` bytes.
const char *expr_string(const Expr *expr, size_t most);

// The `run`, `print` and `size` of an Evaluator whose code is an Expr. The size counts atoms.
Value expr_run(void *code);
void expr_print(Text *out, const void *code, const Variant *variant);
size_t expr_size(const void *code);
