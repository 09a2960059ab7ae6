#include "core/rules/tree.h"

#include "core/syntax/notation.h"

static uint32_t size_above(uint64_t children) {
    return children < UINT32_MAX ? (uint32_t)children + 1 : UINT32_MAX;
}

const Expr *expr_constant(Value value) {
    return NEW(Expr, EXPR_CONSTANT, .size = 1, .value = value, .symbol = NULL);
}

Expr *expr_symbol(Symbol symbol) {
    const Symbol *kept = NEW(Symbol, symbol.name, symbol.captured, symbol.index);
    return NEW(Expr, EXPR_COMBINATOR, .size = 1, .symbol = kept);
}

const Expr *expr_variable(Name name, size_t number) {
    return NEW(Expr, EXPR_VARIABLE, .size = 1, .name = name, .number = number);
}

const Expr *expr_lambda(const Expr *parameter, const Expr *body) {
    return NEW(Expr, EXPR_LAMBDA, .has_lambda = true, .size = size_above(body->size),
               .parameter = parameter, .body = body);
}

const Expr *expr_apply(const Expr *function, const Expr *argument) {
    return NEW(Expr, EXPR_APPLY, .has_lambda = function->has_lambda || argument->has_lambda,
               .size = size_above((uint64_t)function->size + argument->size), .function = function,
               .argument = argument);
}

Expr *expr_folded(const Expr *function, const Expr *argument) {
    const Expr *origin = expr_apply(function, argument);
    return NEW(Expr, EXPR_FOLDED, .size = origin->size, .origin = origin);
}

// The binders passed on the two sides, innermost first.
typedef struct Pairing {
    const Expr *left;
    const Expr *right;
    const struct Pairing *outer;
} Pairing;

static bool equal_under(const Pairing *bound, const Expr *left, const Expr *right) {
    if (left == right && !bound)
        return true;
    if (left->kind != right->kind || left->size != right->size)
        return false;
    switch (left->kind) {
    case EXPR_CONSTANT:
        return left->value == right->value;
    case EXPR_COMBINATOR:
        return left->symbol->name == right->symbol->name &&
               left->symbol->captured == right->symbol->captured;
    case EXPR_FOLDED:
        return expr_equal(left->origin, right->origin);
    case EXPR_VARIABLE:
        while (bound && bound->left != left && bound->right != right)
            bound = bound->outer;
        return bound ? bound->left == left && bound->right == right : left == right;
    case EXPR_LAMBDA:
        return equal_under(&(Pairing){left->parameter, right->parameter, bound}, left->body,
                           right->body);
    default:
        return equal_under(bound, left->function, right->function) &&
               equal_under(bound, left->argument, right->argument);
    }
}

bool expr_equal(const Expr *left, const Expr *right) {
    return equal_under(NULL, left, right);
}

static const Expr *unfolded(const Expr *expr) {
    return expr->kind == EXPR_FOLDED ? expr->origin : expr;
}

static int level(const void *node) {
    const Expr *expr = node;
    if (expr->kind == EXPR_CONSTANT)
        return constant_level(expr->value);
    return expr->size > 1 ? LEVEL_OPEN : LEVEL_ATOM;
}

// An operand that is still to come, before one that is captured, prints as `_`.
static void print_application(const Printer *printer, const Expr *expr) {
    size_t count = 0;
    const Expr *head = expr;
    for (; head->kind == EXPR_APPLY; head = unfolded(head->function))
        count++;
    const Expr **operands = NEW_ARRAY(const Expr *, count);
    for (size_t i = count; i-- > 0; expr = unfolded(expr->function))
        operands[i] = expr->argument;

    print_after(printer, "", head, LEVEL_ATOM);
    uint32_t captured = head->kind == EXPR_COMBINATOR ? head->symbol->captured : 0;
    size_t early = 0;
    size_t late = (size_t)__builtin_popcount(captured);
    for (; (captured || late < count) && !printer_is_full(printer); captured >>= 1) {
        size_t next = captured & 1 ? early++ : late++;
        if (next < count)
            print_after(printer, " ", operands[next], LEVEL_ATOM);
        else
            text_add(printer->out, " _");
    }
}

static void print_bare(const Printer *printer, const void *node) {
    const Expr *expr = node;
    switch (expr->kind) {
    case EXPR_CONSTANT:
        if (expr->symbol)
            text_add(printer->out, expr->symbol->name);
        else
            constant_print(printer->out, expr->value);
        break;
    case EXPR_COMBINATOR:
        text_add(printer->out, expr->symbol->name);
        break;
    case EXPR_VARIABLE:
        text_add(printer->out, expr->name);
        break;
    case EXPR_LAMBDA:
        for (; expr->kind == EXPR_LAMBDA; expr = expr->body)
            print_parameter(printer, expr->parameter->name, expr == node);
        print_body(printer, expr);
        break;
    case EXPR_FOLDED:
    case EXPR_APPLY:
        print_application(printer, unfolded(expr));
        break;
    }
}

static const Notation notation = {level, print_bare};

void expr_write(Text *out, const Expr *expr) {
    print_bare(&(Printer){&notation, out}, expr);
}

const char *expr_string(const Expr *expr, size_t most) {
    return notation_string(&notation, expr, most, NULL);
}
