#include "variants/elimination/expr.h"

// Step E.
static Value eval(const Expr *expr) {
    if (expr_is_constant(expr))
        return expr->value;
    Value function = eval(expr->function);
    return apply(function, eval(expr->argument));
}

Value expr_run(void *code) {
    return eval(code);
}

const Expr *expr_combinator(Value value, Symbol symbol) {
    Expr *combinator = expr_symbol(symbol);
    combinator->value = value;
    return combinator;
}

const Expr *expr_fold(const Expr *function, const Expr *argument) {
    Expr *folded = expr_folded(function, argument);
    folded->value = apply(function->value, argument->value);
    return folded;
}

size_t expr_size(const void *code) {
    return ((size_t)((const Expr *)code)->size + 1) / 2;
}

void expr_print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    expr_write(out, code);
}
