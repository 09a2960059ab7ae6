//     C(a b)   = C(a) C(b)
//     C(\x. e) = C(right side)   by the first rule that matches \x. e; failing that,
//                                by the first rule that matches \x. C(e)
//
// A right side is built and eliminated in one walk, so that each partial application is folded as
// soon as its operands are constants, and the rules that fire later see a constant.
#include "variants/elimination/rewrite.h"

#include <assert.h>

#include "variants/elimination/free_variables.h"

enum {
    INDEXED_BINDERS = 4,
    WORK_PER_NODE = 4,   // of the limit on code size: passes also make terms that do not last
    ENDLESS_RISES = 200, // and one more for each node of the program
    SUSPICIOUS_RISES = 4,
    SHOWN_IN_ERROR = 300, // bytes of a term
    SHOWN_IN_TRACE = 2000,
};

typedef struct {
    const Rule *rule;
    // How many of the pattern's tests, in order, are those of the candidate before. If that one
    // fails among them so does this one, which passes over most of a family without a match.
    size_t shared_tests;
    Tally *firings; // from the first one on
} Candidate;

struct Algorithm {
    const RuleSet *set;
    PreEval pre_eval;
    const Expr **entries;
    // The Candidates for a term that starts with 1, 2, ... abstractions; the last for any more.
    Vector candidates[INDEXED_BINDERS];
};

typedef struct {
    const Expr *slots[MAX_RULE_NAMES];
    size_t tests; // made so far: one for each node of the pattern
} Match;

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
    const Algorithm *algorithm;
    const Variant *variant;
    size_t variables;
    size_t size_limit;
    size_t work;
    size_t most_rises;
    Descent worst;         // the one with the most rises
    const Expr *recurring; // the abstraction at which its rises became suspicious
} Rewriter;

static bool may_match(const Shape *pattern, size_t binders) {
    size_t leading = 0;
    for (; pattern->kind == SHAPE_LAMBDA; pattern = pattern->left)
        leading++;
    bool open_ended = pattern->kind == SHAPE_METAVARIABLE && pattern->class == META_TERM;
    if (leading < binders)
        return open_ended;
    return leading == binders || binders == INDEXED_BINDERS;
}

// Adds the leading tests that two patterns share to `*count`, and returns whether that is all.
static bool share_tests(const Shape *one, const Shape *other, size_t *count) {
    if (!one)
        return true;
    if (one->kind != other->kind || one->slot != other->slot || one->class != other->class ||
        one->excluded != other->excluded || one->repeated != other->repeated ||
        one->synthetic != other->synthetic || one->constant != other->constant ||
        one->combinator != other->combinator)
        return false;
    ++*count;
    return share_tests(one->left, other->left, count) &&
           share_tests(one->right, other->right, count);
}

static void add_candidate(Vector *candidates, const Rule *rule) {
    Candidate *candidate = NEW(Candidate, rule);
    if (candidates->count > 0) {
        const Candidate *before = candidates->items[candidates->count - 1];
        share_tests(before->rule->left, rule->left, &candidate->shared_tests);
    }
    vector_push(candidates, candidate);
}

const Algorithm *algorithm_new(const RuleSet *set, const Vector *rules, const EntryClosure *entries,
                               PreEval pre_eval) {
    Algorithm *algorithm =
        NEW(Algorithm, set, pre_eval, NEW_ARRAY(const Expr *, set->entries.count));
    for (size_t i = 0; i < set->entries.count; i++) {
        const Entry *entry = set->entries.items[i];
        algorithm->entries[i] =
            expr_combinator((Value)&entries[i], (Symbol){entry->combinator->name, entry->captured});
    }
    for (size_t i = 0; i < rules->count; i++) {
        const Rule *rule = rules->items[i];
        for (size_t binders = 1; binders <= INDEXED_BINDERS; binders++)
            if (may_match(rule->left, binders))
                add_candidate(&algorithm->candidates[binders - 1], rule);
    }
    return algorithm;
}

static const Expr *entry_of(const Rewriter *rewriter, const Shape *shape, uint32_t captured) {
    return rewriter->algorithm->entries[combinator_entry(shape->combinator, captured)->index];
}

// Limits

static _Noreturn void fail_endless(const Rewriter *rewriter) {
    const Rule *rule = rewriter->worst.rule;
    assert(rule); // a rise has a rewrite before it
    fail_at(rule->place.source, rule->place.offset,
            "`%s` rewrites for ever: the rule `%s` keeps making abstractions that are no smaller, "
            "such as `%s`",
            rewriter->variant->name, rule->name, expr_string(rewriter->recurring, SHOWN_IN_ERROR));
}

static const Expr *within_limits(Rewriter *rewriter, const Expr *expr) {
    if (expr->size <= rewriter->size_limit &&
        ++rewriter->work <= WORK_PER_NODE * rewriter->size_limit)
        return expr;
    if (rewriter->worst.rises >= SUSPICIOUS_RISES)
        fail_endless(rewriter);
    fail_code_size(rewriter->size_limit);
}

static Descent descend(Rewriter *rewriter, const Descent *above, const Rule *rule,
                       const Expr *lambda) {
    if (lambda->size < above->least_size)
        return (Descent){rule, lambda->size, lambda->size};
    Descent descent = {rule, lambda->size, above->least_size,
                       above->rises + (lambda->size >= above->size)};
    if (descent.rises > rewriter->worst.rises) {
        rewriter->worst = (Descent){above->rule, .rises = descent.rises};
        if (descent.rises <= SUSPICIOUS_RISES)
            rewriter->recurring = lambda;
        if (descent.rises > rewriter->most_rises)
            fail_endless(rewriter);
    }
    return descent;
}

// Matching

static bool mentions(Rewriter *rewriter, const Expr *expr, const Expr *variable) {
    if (expr->kind <= EXPR_VARIABLE)
        return expr == variable;
    bool found =
        expr_mentions(expr, variable, &rewriter->work, WORK_PER_NODE * rewriter->size_limit);
    within_limits(rewriter, variable);
    return found;
}

static bool same_expr(const Expr *left, const Expr *right) {
    if (left == right || left->kind != right->kind || left->size != right->size)
        return left == right;
    if (left->kind == EXPR_FOLDED)
        return same_expr(left->origin, right->origin);
    if (left->kind == EXPR_APPLY)
        return same_expr(left->function, right->function) &&
               same_expr(left->argument, right->argument);
    return expr_is_constant(left) && left->value == right->value;
}

static bool in_class(const Expr *expr, MetaClass class) {
    switch (class) {
    case META_CONSTANT:
        return expr_is_constant(expr);
    case META_ATOM:
        return expr->kind <= EXPR_VARIABLE;
    case META_UNBOUND:
        return expr->kind != EXPR_LAMBDA;
    default:
        return true;
    }
}

static bool match_metavariable(Rewriter *rewriter, const Shape *shape, const Expr *expr,
                               Match *match) {
    if (!in_class(expr, shape->class))
        return false;
    if (shape->repeated && !same_expr(match->slots[shape->slot], expr))
        return false;
    for (uint32_t rest = shape->excluded; rest; rest &= rest - 1)
        if (mentions(rewriter, expr, match->slots[__builtin_ctz(rest)]))
            return false;
    match->slots[shape->slot] = expr;
    return true;
}

static bool matches(Rewriter *rewriter, const Shape *shape, const Expr *expr, Match *match) {
    match->tests++;
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return expr->kind == EXPR_CONSTANT && expr->value == shape->constant;
    case SHAPE_COMBINATOR:
        return expr == entry_of(rewriter, shape, 0);
    case SHAPE_VARIABLE:
        return expr == match->slots[shape->slot];
    case SHAPE_METAVARIABLE:
        return match_metavariable(rewriter, shape, expr, match);
    case SHAPE_LAMBDA:
        if (expr->kind != EXPR_LAMBDA)
            return false;
        // A rule may have put a variable that is in use where purify had a synthetic one.
        if (shape->synthetic && mentions(rewriter, expr->body, expr->parameter))
            return false;
        match->slots[shape->slot] = expr->parameter;
        return matches(rewriter, shape->left, expr->body, match);
    default:
        return expr->kind == EXPR_APPLY && matches(rewriter, shape->left, expr->function, match) &&
               matches(rewriter, shape->right, expr->argument, match);
    }
}

static Candidate *first_match(Rewriter *rewriter, const Expr *lambda, Match *match) {
    size_t inner = 0;
    for (const Expr *body = lambda->body; body->kind == EXPR_LAMBDA && inner + 1 < INDEXED_BINDERS;
         body = body->body)
        inner++;
    const Vector *candidates = &rewriter->algorithm->candidates[inner];
    match->tests = SIZE_MAX;
    for (size_t i = 0; i < candidates->count; i++) {
        Candidate *candidate = candidates->items[i];
        if (match->tests <= candidate->shared_tests)
            continue;
        match->tests = 0;
        if (matches(rewriter, candidate->rule->left, lambda, match))
            return candidate;
    }
    return NULL;
}

// Rewriting

static const Expr *eliminate(Rewriter *rewriter, const Expr *expr, const Descent *descent);
static const Expr *build(Rewriter *rewriter, const Shape *shape, Match *match,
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
static const Expr *build_partial(Rewriter *rewriter, const Shape *partial, Match *match,
                                 const Descent *descent) {
    PreEval pre_eval = rewriter->algorithm->pre_eval;
    uint32_t captured = pre_eval == PRE_EVAL_HAND ? captured_operands(partial, match) : 0;
    const Expr *expr = entry_of(rewriter, partial, captured);
    for (uint32_t rest = captured; rest; rest &= rest - 1) {
        const Shape *operand = partial->operands.items[__builtin_ctz(rest)];
        expr = within_limits(rewriter, expr_fold(expr, match->slots[operand->slot]));
    }
    for (size_t i = 0; i < partial->operands.count; i++) {
        if (captured >> i & 1)
            continue;
        const Expr *operand = build(rewriter, partial->operands.items[i], match, descent);
        bool fold =
            pre_eval == PRE_EVAL_AUTO && expr_is_constant(expr) && expr_is_constant(operand);
        expr = within_limits(rewriter, fold ? expr_fold(expr, operand) : expr_apply(expr, operand));
    }
    return expr;
}

// An instance of `shape`. With a descent, its abstractions are eliminated too.
static const Expr *build(Rewriter *rewriter, const Shape *shape, Match *match,
                         const Descent *descent) {
    const Expr *expr;
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return expr_constant(shape->constant);
    case SHAPE_COMBINATOR:
        return build_partial(rewriter, shape, match, descent);
    case SHAPE_APPLY:
        expr = build(rewriter, shape->left, match, descent);
        return within_limits(rewriter,
                             expr_apply(expr, build(rewriter, shape->right, match, descent)));
    case SHAPE_LAMBDA:
        if (shape->fresh)
            match->slots[shape->slot] = expr_variable(shape->fresh, ++rewriter->variables);
        expr = expr_lambda(match->slots[shape->slot], build(rewriter, shape->left, match, NULL));
        break;
    default:
        expr = match->slots[shape->slot];
        break;
    }
    return descent ? eliminate(rewriter, expr, descent) : expr;
}

static void trace(Rewriter *rewriter, const Rule *rule, const Expr *lambda, Match *match) {
    const Expr *result = build(rewriter, rule->right, match, NULL);
    Text line = {0};
    text_format(&line, "%s: %s => %s\n", rule->name, expr_string(lambda, SHOWN_IN_TRACE),
                expr_string(result, SHOWN_IN_TRACE));
    text_write(&line, rewriter->variant->trace);
}

static const Expr *eliminate_lambda(Rewriter *rewriter, const Expr *lambda, const Descent *above) {
    Match match;
    Candidate *candidate = first_match(rewriter, lambda, &match);
    if (!candidate && lambda->body->has_lambda) {
        lambda = expr_lambda(lambda->parameter, eliminate(rewriter, lambda->body, above));
        candidate = first_match(rewriter, lambda, &match);
    }
    if (!candidate) {
        Place end = rewriter->algorithm->set->end;
        fail_at(end.source, end.offset, "`%s` leaves an abstraction behind: no rule matches `%s`",
                rewriter->variant->name, expr_string(lambda, SHOWN_IN_ERROR));
    }
    const Rule *rule = candidate->rule;
    if (!candidate->firings)
        candidate->firings = tally_named("rule", rule->name);
    candidate->firings->count++;
    if (rewriter->variant->trace)
        trace(rewriter, rule, lambda, &match);
    Descent descent = descend(rewriter, above, rule, within_limits(rewriter, lambda));
    return build(rewriter, rule->right, &match, &descent);
}

static const Expr *eliminate(Rewriter *rewriter, const Expr *expr, const Descent *descent) {
    if (!expr->has_lambda)
        return expr;
    if (expr->kind == EXPR_LAMBDA)
        return eliminate_lambda(rewriter, expr, descent);
    const Expr *function = eliminate(rewriter, expr->function, descent);
    return within_limits(rewriter,
                         expr_apply(function, eliminate(rewriter, expr->argument, descent)));
}

// `binders` holds the variables in scope, outermost first.
static const Expr *from_term(Rewriter *rewriter, const Term *term, Vector *binders) {
    if (term->kind == TERM_CONSTANT)
        return expr_constant(term->constant);
    if (term->kind == TERM_VARIABLE) {
        assert(binders->items && term->variable.index < binders->count);
        return binders->items[binders->count - 1 - term->variable.index];
    }
    if (term->kind == TERM_APPLY) {
        const Expr *function = from_term(rewriter, term->apply.function, binders);
        return expr_apply(function, from_term(rewriter, term->apply.argument, binders));
    }
    const Expr *parameter = expr_variable(term->lambda.parameter, ++rewriter->variables);
    vector_push(binders, parameter);
    const Expr *body = from_term(rewriter, term->lambda.body, binders);
    binders->count--;
    return expr_lambda(parameter, body);
}

const Expr *algorithm_translate(const Algorithm *algorithm, const Term *term,
                                const Variant *variant) {
    Rewriter rewriter = {algorithm, variant};
    const Expr *expr = from_term(&rewriter, term, &(Vector){0});
    rewriter.size_limit = limits_code_size(expr->size);
    rewriter.most_rises = ENDLESS_RISES + expr->size;
    return eliminate(&rewriter, expr, &(Descent){.least_size = UINT32_MAX});
}
