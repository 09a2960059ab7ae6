#include "core/rules/placement.h"

#include "core/rules/placement_forms.h"

static bool is_crowded(const Expr *expr, size_t in_scope) {
    if (!expr->has_lambda)
        return false;
    if (expr->kind == EXPR_APPLY)
        return is_crowded(expr->function, in_scope) || is_crowded(expr->argument, in_scope);
    in_scope += !is_thunk(expr);
    return in_scope > REGISTERS || is_crowded(expr->body, in_scope);
}

const Expr *placement_of(const Expr *program, size_t *variables) {
    if (!is_crowded(program, 0))
        return program;
    return registers_assign(closures_convert(form_of(program)), variables);
}
