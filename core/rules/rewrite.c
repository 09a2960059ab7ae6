//     C(a b)   = C(a) C(b)
//     C(\x. e) = C(right side)   by the first rule that matches \x. e; failing that,
//                                by the first rule that matches \x. C(e)
//
// A right side is built and eliminated in one walk, so that each partial application is folded as
// soon as its operands are constants, and the rules that fire later see a constant.
#include "core/rules/rewrite.h"

#include <assert.h>

#include "core/rules/match.h"

enum {
    WORK_PER_NODE = 4,   // of the limit on code size: passes also make terms that do not last
    ENDLESS_RISES = 200, // and one more for each node of the program
    SUSPICIOUS_RISES = 4,
    SHOWN_IN_ERROR = 300, // bytes of a term
    SHOWN_IN_TRACE = 2000,
};

struct Rewriter {
    const Algorithm *algorithm;
    RuleIndex index;
    const Expr **symbols; // of each combinator that has been used, capturing nothing
};

// A chain of rewrites, each of an abstraction that the one before made. A set that ends makes ever
// smaller ones, apart from one rise when inner abstractions have gone first. So rises without a new
// least size are what tells endless rewriting from code that is merely large.
typedef struct {
    const Rule *rule;
    uint32_t size;
    uint32_t least_size;
    size_t rises;
} Descent;

typedef struct {
    const Rewriter *rewriter;
    const Algorithm *algorithm;
    FILE *trace;
    Matcher matcher;
    Map outer_variables; // of an open term, by name
    size_t size_limit;
    size_t most_rises;
    Descent worst;         // the one with the most rises
    const Expr *recurring; // the abstraction at which its rises became suspicious
} Rewriting;

const Rewriter *rewriter_new(const Algorithm *algorithm) {
    Rewriter *rewriter = NEW(Rewriter, algorithm);
    rewriter->symbols = NEW_ARRAY(const Expr *, algorithm->set->combinators.count + 1);
    for (size_t i = 0; i < algorithm->rules.count; i++)
        rule_index_add(&rewriter->index, algorithm->rules.items[i]);
    return rewriter;
}

static const Expr *symbol_of(const Rewriter *rewriter, const Combinator *combinator,
                             uint32_t captured) {
    Symbol symbol = {combinator->name, symbol_captures(captured), combinator->index};
    if (symbol.captured)
        return expr_symbol(symbol);
    if (!rewriter->symbols[symbol.index])
        rewriter->symbols[symbol.index] = expr_symbol(symbol);
    return rewriter->symbols[symbol.index];
}

// Limits

static _Noreturn void fail_endless(const Rewriting *rewriting) {
    const Rule *rule = rewriting->worst.rule;
    assert(rule); // a rise has a rewrite before it
    fail_at(rule->place.source, rule->place.offset,
            "`%s` rewrites for ever: the rule `%s` keeps making abstractions that are no smaller, "
            "such as `%s`",
            rewriting->algorithm->name, rule->name,
            expr_string(rewriting->recurring, SHOWN_IN_ERROR));
}

static _Noreturn void fail_too_large(const Rewriting *rewriting) {
    if (rewriting->worst.rises >= SUSPICIOUS_RISES)
        fail_endless(rewriting);
    fail_code_size(rewriting->size_limit);
}

static const Expr *within_limits(Rewriting *rewriting, const Expr *expr) {
    if (expr->size > rewriting->size_limit ||
        ++rewriting->matcher.work > rewriting->matcher.most_work)
        fail_too_large(rewriting);
    return expr;
}

static Descent descend(Rewriting *rewriting, const Descent *above, const Rule *rule,
                       const Expr *lambda) {
    if (lambda->size < above->least_size)
        return (Descent){rule, lambda->size, lambda->size};
    Descent descent = {rule, lambda->size, above->least_size,
                       above->rises + (lambda->size >= above->size)};
    if (descent.rises > rewriting->worst.rises) {
        rewriting->worst = (Descent){above->rule, .rises = descent.rises};
        if (descent.rises <= SUSPICIOUS_RISES)
            rewriting->recurring = lambda;
        if (descent.rises > rewriting->most_rises)
            fail_endless(rewriting);
    }
    return descent;
}

// Rewriting

static const Expr *eliminate(Rewriting *rewriting, const Expr *expr, const Descent *descent);
static const Expr *build(Rewriting *rewriting, const Shape *shape, Match *match,
                         const Descent *descent);

// The positions of the operands that `hand` captures: the constants of the match.
static uint32_t captured_operands(const Shape *partial, const Match *match) {
    uint32_t captured = 0;
    for (uint32_t rest = partial->capturable; rest; rest &= rest - 1) {
        const Shape *operand = partial->operands.items[__builtin_ctz(rest)];
        if (expr_is_constant(match->slots[operand->slot]))
            captured |= rest & -rest;
    }
    return captured;
}

// The only applications that are ever folded are these: a rule wrote them, and they leave their
// combinator short of an argument, so they run nothing.
static const Expr *build_partial(Rewriting *rewriting, const Shape *partial, Match *match,
                                 const Descent *descent) {
    PreEval pre_eval = rewriting->algorithm->pre_eval;
    uint32_t captured = pre_eval == PRE_EVAL_HAND ? captured_operands(partial, match) : 0;
    const Expr *expr = symbol_of(rewriting->rewriter, partial->combinator, captured);
    for (uint32_t rest = captured; rest; rest &= rest - 1) {
        const Shape *operand = partial->operands.items[__builtin_ctz(rest)];
        expr = within_limits(rewriting, expr_folded(expr, match->slots[operand->slot]));
    }
    for (size_t i = 0; i < partial->operands.count; i++) {
        if (captured >> i & 1)
            continue;
        const Expr *operand = build(rewriting, partial->operands.items[i], match, descent);
        bool fold =
            pre_eval == PRE_EVAL_AUTO && expr_is_constant(expr) && expr_is_constant(operand);
        expr =
            within_limits(rewriting, fold ? expr_folded(expr, operand) : expr_apply(expr, operand));
    }
    return expr;
}

// An instance of `shape`. With a descent, its abstractions are eliminated too.
static const Expr *build(Rewriting *rewriting, const Shape *shape, Match *match,
                         const Descent *descent) {
    const Expr *expr;
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return expr_constant(shape->constant);
    case SHAPE_GETTER:
        return expr_constant(match_reference(match->slots[shape->slot])->getter);
    case SHAPE_SETTER:
        return expr_constant(match_reference(match->slots[shape->slot])->setter);
    case SHAPE_COMBINATOR:
        return build_partial(rewriting, shape, match, descent);
    case SHAPE_APPLY:
        expr = build(rewriting, shape->left, match, descent);
        return within_limits(rewriting,
                             expr_apply(expr, build(rewriting, shape->right, match, descent)));
    case SHAPE_LAMBDA:
        expr = shape->fresh ? expr_variable(shape->fresh, ++rewriting->matcher.variables)
                            : match->slots[shape->slot];
        if (!shape->synthetic)
            match->slots[shape->slot] = expr;
        expr = expr_lambda(expr, build(rewriting, shape->left, match, NULL));
        break;
    default:
        expr = match->slots[shape->slot];
        break;
    }
    return descent ? eliminate(rewriting, expr, descent) : expr;
}

static void trace(Rewriting *rewriting, const Rule *rule, const Expr *lambda, Match *match) {
    const Expr *result = build(rewriting, rule->right, match, NULL);
    Text line = {0};
    text_format(&line, "%s: %s => %s\n", rule->name, expr_string(lambda, SHOWN_IN_TRACE),
                expr_string(result, SHOWN_IN_TRACE));
    text_write(&line, rewriting->trace);
}

static Candidate *first_match(Rewriting *rewriting, const Expr *lambda, Match *match) {
    Candidate *candidate =
        match_first(&rewriting->matcher, &rewriting->rewriter->index, lambda, match);
    if (rewriting->matcher.work > rewriting->matcher.most_work)
        fail_too_large(rewriting);
    return candidate;
}

static const Expr *eliminate_lambda(Rewriting *rewriting, const Expr *lambda,
                                    const Descent *above) {
    Match match;
    Candidate *candidate = first_match(rewriting, lambda, &match);
    if (!candidate && lambda->body->has_lambda) {
        lambda = expr_lambda(lambda->parameter, eliminate(rewriting, lambda->body, above));
        candidate = first_match(rewriting, lambda, &match);
    }
    if (!candidate) {
        Place end = rewriting->algorithm->set->end;
        fail_at(end.source, end.offset, "`%s` leaves an abstraction behind: no rule matches `%s`",
                rewriting->algorithm->name, expr_string(lambda, SHOWN_IN_ERROR));
    }
    const Rule *rule = candidate->rule;
    if (!candidate->firings)
        candidate->firings = tally_named("rule", rule->name);
    candidate->firings->count++;
    if (rewriting->trace)
        trace(rewriting, rule, lambda, &match);
    Descent descent = descend(rewriting, above, rule, within_limits(rewriting, lambda));
    return build(rewriting, rule->right, &match, &descent);
}

static const Expr *eliminate(Rewriting *rewriting, const Expr *expr, const Descent *descent) {
    if (!expr->has_lambda)
        return expr;
    if (expr->kind == EXPR_LAMBDA)
        return eliminate_lambda(rewriting, expr, descent);
    const Expr *function = eliminate(rewriting, expr->function, descent);
    return within_limits(rewriting,
                         expr_apply(function, eliminate(rewriting, expr->argument, descent)));
}

typedef VECTOR(const Expr *) VariablesInScope; // the variables in scope, outermost first

static const Expr *outer_variable(Rewriting *rewriting, Name name) {
    if (!map_get(&rewriting->outer_variables, name))
        map_put(&rewriting->outer_variables, name,
                (intptr_t)expr_variable(name, ++rewriting->matcher.variables));
    return (const Expr *)map_get(&rewriting->outer_variables, name);
}

static const Expr *from_term(Rewriting *rewriting, const Term *term, VariablesInScope *binders) {
    if (term->kind == TERM_CONSTANT)
        return expr_constant(term->constant);
    if (term->kind == TERM_VARIABLE && term->variable.index >= binders->count)
        return outer_variable(rewriting, term->variable.name);
    if (term->kind == TERM_VARIABLE)
        return binders->items[binders->count - 1 - term->variable.index];
    if (term->kind == TERM_APPLY) {
        const Expr *function = from_term(rewriting, term->apply.function, binders);
        return expr_apply(function, from_term(rewriting, term->apply.argument, binders));
    }
    const Expr *parameter = expr_variable(term->lambda.parameter, ++rewriting->matcher.variables);
    vector_push(binders, parameter);
    const Expr *body = from_term(rewriting, term->lambda.body, binders);
    binders->count--;
    return expr_lambda(parameter, body);
}

const Expr *rewriter_translate(const Rewriter *rewriter, const Term *term, FILE *trace) {
    Rewriting rewriting = {rewriter, rewriter->algorithm, trace};
    const Expr *expr = from_term(&rewriting, term, &(VariablesInScope){0});
    rewriting.size_limit = limits_code_size(expr->size);
    rewriting.matcher.most_work = WORK_PER_NODE * rewriting.size_limit;
    rewriting.most_rises = ENDLESS_RISES + expr->size;
    return eliminate(&rewriting, expr, &(Descent){.least_size = UINT32_MAX});
}
