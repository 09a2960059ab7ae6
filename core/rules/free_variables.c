#include "core/rules/free_variables.h"

typedef struct VariableSet {
    size_t number;
    const struct VariableSet *rest;
} VariableSet;

// Ends every list: no variable has its number.
static const VariableSet empty = {0, NULL};

static const VariableSet *set_add(size_t number, const VariableSet *rest, size_t *work) {
    ++*work;
    return NEW(VariableSet, number, rest);
}

static const VariableSet *set_union(const VariableSet *left, const VariableSet *right,
                                    size_t *work) {
    if (left->number < right->number)
        return set_union(right, left, work);
    if (left == right || right == &empty)
        return left;
    bool shared = left->number == right->number;
    const VariableSet *rest = set_union(left->rest, shared ? right->rest : right, work);
    if (rest == left->rest)
        return left;
    return shared && rest == right->rest ? right : set_add(left->number, rest, work);
}

static const VariableSet *set_remove(const VariableSet *set, size_t number, size_t *work) {
    if (set->number <= number)
        return set->number == number ? set->rest : set;
    const VariableSet *rest = set_remove(set->rest, number, work);
    return rest == set->rest ? set : set_add(set->number, rest, work);
}

static const VariableSet *free_in(const Expr *expr, size_t *work, size_t most_work) {
    if (expr_is_constant(expr) || *work > most_work)
        return &empty;
    if (expr->free)
        return expr->free;
    const VariableSet *set;
    if (expr->kind == EXPR_VARIABLE) {
        set = set_add(expr->number, &empty, work);
    } else if (expr->kind == EXPR_LAMBDA) {
        set = set_remove(free_in(expr->body, work, most_work), expr->parameter->number, work);
    } else {
        set = free_in(expr->function, work, most_work);
        set = set_union(set, free_in(expr->argument, work, most_work), work);
    }
    ((Expr *)expr)->free = set;
    return set;
}

bool expr_mentions(const Expr *expr, const Expr *variable, size_t *work, size_t most_work) {
    const VariableSet *set = free_in(expr, work, most_work);
    while (set->number > variable->number)
        set = set->rest;
    return set->number == variable->number;
}

bool expr_is_closed(const Expr *expr, size_t *work, size_t most_work) {
    return free_in(expr, work, most_work) == &empty;
}
