#include "harness/discover/cut.h"

#include "core/rules/free_variables.h"
#include "core/runtime/library.h"
#include "core/runtime/store.h"

// How the leaves below a new piece start.
typedef struct {
    bool narrow;
    bool atoms;
    bool variables;
    bool hosts;
    bool branches; // the three above hold for the branches of a conditional too
} Style;

static const Style styles[] = {
    {0},
    {.atoms = true},
    {.narrow = true, .atoms = true},
    {.hosts = true},
    {.atoms = true, .variables = true, .hosts = true},
    {.narrow = true, .atoms = true, .variables = true, .hosts = true, .branches = true},
};

enum { FIRST_DETAILED_STYLE = 3 };

static bool mentions(const Expr *expr, const Expr *variable) {
    if (expr->kind <= EXPR_VARIABLE)
        return expr == variable;
    return expr_mentions(expr, variable, &(size_t){0}, SIZE_MAX);
}

static bool binds(const Binders *binders, const Expr *variable) {
    return binders && (binders->variable == variable || binds(binders->outer, variable));
}

static bool uses_any(const Expr *expr, const Binders *binders) {
    return binders && (mentions(expr, binders->variable) || uses_any(expr, binders->outer));
}

// An operand that received nothing would be evaluated too early, so it gets the last variable.
bool piece_receives(const Piece *operand, const Binders *binder) {
    return operand->kind == PIECE_OPERAND || mentions(operand->expr, binder->variable) ||
           (binder == operand->binders && !uses_any(operand->expr, binder));
}

static const Binders *with_binder(const Binders *outer, const Expr *lambda) {
    return NEW(Binders, lambda->parameter, outer ? outer->count + 1 : 1, outer);
}

static const Expr *suspended(const Expr *thunk) {
    return thunk->kind == EXPR_LAMBDA && !mentions(thunk->body, thunk->parameter) ? thunk->body
                                                                                  : NULL;
}

static bool calls(const Expr *expr, HostId host, int operands) {
    for (; operands > 0; operands--, expr = expr->function)
        if (expr->kind != EXPR_APPLY)
            return false;
    return expr->kind == EXPR_CONSTANT && expr->value == host_value(host);
}

static bool is_nameable_host(const Expr *expr) {
    const Host *host = expr->kind == EXPR_CONSTANT ? any_host_of(expr->value) : NULL;
    return host && library_find(host->name) == host;
}

// What `expr` is as a piece of the cut. An abstraction cannot be one.
static PieceKind kind_within(const Expr *expr, const Binders *binders) {
    if (expr->kind <= EXPR_VARIABLE)
        return binds(binders, expr) ? PIECE_VARIABLE : PIECE_ATOM;
    if (expr->kind == EXPR_LAMBDA)
        return PIECE_OPERAND;
    if (calls(expr, HOST_IF, 3) && suspended(expr->function->argument) && suspended(expr->argument))
        return PIECE_IF;
    if (calls(expr, HOST_SEQUENCE, 2) && suspended(expr->argument))
        return PIECE_SEQUENCE;
    if (expr->function->kind == EXPR_CONSTANT && store_getter_target(expr->function->value) &&
        expr->argument->kind == EXPR_CONSTANT && expr->argument->value == VALUE_NIL)
        return PIECE_READ;
    return expr->function->kind == EXPR_LAMBDA ? PIECE_LET : PIECE_APPLY;
}

static const Piece *leaf(PieceKind kind, const Expr *expr, const Binders *binders) {
    return NEW(Piece, kind, expr, binders);
}

static const Piece *taken_in(const Expr *expr, const Binders *binders, Style style);

static const Piece *below(const Expr *expr, const Binders *binders, Style style) {
    PieceKind kind = kind_within(expr, binders);
    bool kept = kind == PIECE_VARIABLE ? style.variables : kind == PIECE_ATOM && style.atoms;
    return leaf(kept ? kind : style.narrow ? PIECE_NARROW_OPERAND : PIECE_OPERAND, expr, binders);
}

static const Piece *branch(const Expr *thunk, const Binders *binders, Style style) {
    return below(thunk->body, binders, style.branches ? style : (Style){style.narrow});
}

// A call is taken in with all its arguments.
static const Piece *callee(const Expr *expr, const Binders *binders, Style style) {
    PieceKind kind = kind_within(expr, binders);
    if (style.hosts && is_nameable_host(expr))
        return leaf(PIECE_HOST, expr, binders);
    if (kind == PIECE_APPLY || (kind == PIECE_READ && style.atoms))
        return taken_in(expr, binders, style);
    return below(expr, binders, style);
}

static const Piece *taken_in(const Expr *expr, const Binders *binders, Style style) {
    PieceKind kind = kind_within(expr, binders);
    const Expr *function = expr->kind == EXPR_APPLY ? expr->function : expr;
    switch (kind) {
    case PIECE_IF:
        return NEW(Piece, kind, expr, binders, 3,
                   {below(function->function->argument, binders, style),
                    branch(function->argument, binders, style),
                    branch(expr->argument, binders, style)});
    case PIECE_SEQUENCE:
        return NEW(
            Piece, kind, expr, binders, 2,
            {below(function->argument, binders, style), branch(expr->argument, binders, style)});
    case PIECE_LET:
        return NEW(Piece, kind, expr, binders, 2,
                   {below(expr->argument, binders, style),
                    branch(function, with_binder(binders, function), style)});
    case PIECE_APPLY:
        return NEW(Piece, kind, expr, binders, 2,
                   {callee(function, binders, style), below(expr->argument, binders, style)});
    default:
        return leaf(kind, expr, binders);
    }
}

static bool is_operand(const Piece *piece) {
    return piece->kind <= PIECE_NARROW_OPERAND;
}

// Adds what else this very piece could be. An operand is taken in once in each of the styles.
static void add_alternatives(Cuts *cuts, const Piece *piece, const Style *first, const Style *end) {
    const Expr *expr = piece->expr;
    const Binders *binders = piece->binders;
    for (PieceKind kind = PIECE_OPERAND; kind <= PIECE_NARROW_OPERAND; kind++)
        if (piece->kind != kind)
            vector_push(cuts, leaf(kind, expr, binders));
    if (is_nameable_host(expr))
        vector_push(cuts, leaf(piece->kind == PIECE_HOST ? PIECE_ATOM : PIECE_HOST, expr, binders));
    for (; is_operand(piece) && expr->kind != EXPR_LAMBDA && first < end; first++)
        vector_push(cuts, taken_in(expr, binders, *first));
}

static Cuts neighbours(const Piece *piece, const Style *first, const Style *end) {
    Cuts cuts = {0};
    add_alternatives(&cuts, piece, first, end);
    for (size_t i = 0; i < piece->child_count; i++) {
        Cuts changed = neighbours(piece->children[i], first, end);
        for (size_t j = 0; j < changed.count; j++) {
            Piece *copy = NEW_ARRAY(Piece, 1);
            *copy = *piece;
            copy->children[i] = changed.items[j];
            vector_push(&cuts, copy);
        }
    }
    return cuts;
}

Cuts cut_neighbours(const Piece *cut) {
    return neighbours(cut, styles + FIRST_DETAILED_STYLE, styles + LENGTH(styles));
}

Cuts cuts_of(const Expr *lambda) {
    const Binders *binders = NULL;
    for (; lambda->kind == EXPR_LAMBDA; lambda = lambda->body)
        binders = with_binder(binders, lambda);
    Cuts cuts = {0};
    for (const Style *style = styles; binders && style < styles + LENGTH(styles); style++) {
        const Piece *top = taken_in(lambda, binders, *style);
        Cuts near = neighbours(top, style, style + 1);
        vector_push(&cuts, top);
        for (size_t i = 0; i < near.count; i++)
            vector_push(&cuts, near.items[i]);
    }
    return cuts;
}

static size_t operations(const Piece *piece, bool called) {
    size_t count = piece->child_count > 0 && !(called && piece->kind == PIECE_APPLY);
    for (size_t i = 0; i < piece->child_count; i++)
        count += operations(piece->children[i], piece->kind == PIECE_APPLY && i == 0);
    return count;
}

size_t cut_operations(const Piece *cut) {
    return operations(cut, false);
}

bool cut_may_be_conditional(const Piece *cut) {
    if (cut->kind != PIECE_APPLY)
        return false;
    const Piece *call = cut;
    int arguments = 0;
    for (; call->kind == PIECE_APPLY; call = call->children[0])
        if (++arguments < 3 && !is_operand(call->children[1]))
            return false;
    return call->kind == PIECE_ATOM ? arguments == 3 : is_operand(call) && arguments <= 3;
}

static bool may_call_conditional(const Piece *piece, bool called) {
    bool may = !called && cut_may_be_conditional(piece);
    for (size_t i = 0; i < piece->child_count; i++)
        may |= may_call_conditional(piece->children[i], piece->kind == PIECE_APPLY && i == 0);
    return may;
}

bool cut_may_call_conditional(const Piece *cut) {
    return may_call_conditional(cut, false);
}
