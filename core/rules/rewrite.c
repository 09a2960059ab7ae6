//     C(a b)   = C(a) C(b)
//     C(\x. e) = C(right side)   by the first rule that matches \x. e; failing that,
//                                by the first rule that matches \x. C(e)
//
// In innermost order only the second is tried. A right side is built and eliminated in one walk, so
// that each partial application is folded as soon as its operands are constants, and the rules that
// fire later see a constant. Each application with no abstraction in it is simplified as it is
// made, so no rule sees code that could still be simplified.
#include "core/rules/rewrite.h"

#include "core/rules/bounds.h"
#include "core/rules/combinator.h"
#include "core/rules/free_variables.h"
#include "core/rules/match.h"
#include "core/rules/need.h"
#include "core/rules/placement.h"

enum { SHOWN_IN_ERROR = 300, SHOWN_IN_TRACE = 2000 }; // bytes of a term

// Until so many nodes are made, a translation takes each step that its rules say.
enum { WORK_BEFORE_REUSE = 100000 };

static void (*step_listener)(const RewriteStep *step);

void rewriter_report_steps(void (*listener)(const RewriteStep *step)) {
    step_listener = listener;
}

struct Rewriter {
    const Algorithm *algorithm;
    RuleIndex index;
    const Expr **symbols; // of each combinator that has been used, capturing nothing
    bool simplifies;
    bool orders; // a rule has `first`
};

typedef struct {
    const Rewriter *rewriter;
    const Algorithm *algorithm;
    FILE *trace;
    RewriteObserver *observer;         // or NULL
    const Candidates *simplifications; // of the present pass
    // Steps are shown or reported, or the rules simplify or have `first`. Most translations are
    // spared a test for each of those at each step.
    bool careful;
    Matcher matcher;
    Map outer_variables; // of an open term, by name
    Map sources;         // for the observer: from a variable to the Term that binds it
    Map translated;      // from a term to its Translated
    Bounds bounds;
    size_t steps; // reported so far
} Rewriting;

const Rewriter *rewriter_new(const Algorithm *algorithm) {
    Rewriter *rewriter = NEW(Rewriter, algorithm);
    rewriter->symbols = NEW_ARRAY(const Expr *, algorithm->set->combinators.count + 1);
    for (size_t i = 0; i < algorithm->rules.count; i++) {
        const Rule *rule = algorithm->rules.items[i];
        rule_index_add(&rewriter->index, rule);
        for (size_t j = 0; j < rule->conditions.count; j++)
            rewriter->orders |= rule->conditions.items[j].kind == CONDITION_FIRST;
    }
    rewriter->simplifies = rewriter->index.simplifications.count + rewriter->index.final.count > 0;
    return rewriter;
}

INLINE const Expr *symbol_of(const Rewriter *rewriter, const Combinator *combinator,
                             uint32_t captured) {
    Symbol symbol = {combinator->name, symbol_captures(captured), combinator->index};
    if (symbol.captured)
        return expr_symbol(symbol);
    if (!rewriter->symbols[symbol.index])
        rewriter->symbols[symbol.index] = expr_symbol(symbol);
    return rewriter->symbols[symbol.index];
}

INLINE const Expr *occurrence_of(const Rewriting *rewriting, const Combinator *combinator,
                                 uint32_t captured) {
    const Expr *symbol = symbol_of(rewriting->rewriter, combinator, captured);
    return rewriting->observer ? rewriting->observer->symbol(rewriting->observer, symbol) : symbol;
}

INLINE void limit_work(const Rewriting *rewriting) {
    if (rewriting->matcher.work > rewriting->matcher.most_work)
        bounds_fail_work(&rewriting->bounds);
}

static const Expr *within_limits(Rewriting *rewriting, const Expr *expr) {
    if (expr->size > rewriting->bounds.most_nodes)
        bounds_fail_size(&rewriting->bounds);
    rewriting->matcher.work++;
    limit_work(rewriting);
    return expr;
}

static void report(Rewriting *rewriting, StepKind kind, const Rule *rule, const Expr *before,
                   const Expr *after) {
    step_listener(
        &(RewriteStep){kind, rewriting->algorithm, ++rewriting->steps, rule, before, after});
}

// How far an instance of a right side is taken.
typedef enum { AS_WRITTEN, SIMPLIFIED, ELIMINATED } Finish;

static const Expr *eliminate(Rewriting *rewriting, const Expr *expr, const Descent *descent);
static const Expr *simplify(Rewriting *rewriting, const Expr *application, const Descent *above);
static const Expr *build(Rewriting *rewriting, const Shape *shape, Match *match,
                         const Descent *descent, Finish finish);

INLINE const Expr *made(Rewriting *rewriting, const Expr *application, const Descent *descent,
                        Finish finish) {
    within_limits(rewriting, application);
    if (rewriting->simplifications->count == 0 || finish == AS_WRITTEN)
        return application;
    return simplify(rewriting, application, descent);
}

// A simplification may have put any constant in the place of the combinator that a rule wrote.
static bool lacks_two_arguments(const RuleSet *set, const Expr *function) {
    size_t operands = 0;
    for (; function->kind == EXPR_FOLDED; function = function->origin->function)
        operands++;
    return function->kind == EXPR_COMBINATOR &&
           operands + 2 <= set->combinators.items[function->symbol->index]->arity;
}

static const Expr *fold_with_care(Rewriting *rewriting, const Expr *function, const Expr *operand) {
    if (rewriting->rewriter->simplifies &&
        !lacks_two_arguments(rewriting->algorithm->set, function))
        return expr_apply(function, operand);
    const Expr *folded = expr_folded(function, operand);
    if (step_listener)
        report(rewriting, STEP_PRE_EVALUATION, NULL, expr_apply(function, operand), folded);
    return folded;
}

INLINE const Expr *folded_if_possible(Rewriting *rewriting, const Expr *function,
                                      const Expr *operand, Finish finish) {
    if (!expr_is_constant(function) || !expr_is_constant(operand))
        return expr_apply(function, operand);
    if (!rewriting->careful)
        return expr_folded(function, operand);
    return finish == AS_WRITTEN ? expr_apply(function, operand)
                                : fold_with_care(rewriting, function, operand);
}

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
                                 const Descent *descent, Finish finish) {
    PreEval pre_eval = rewriting->algorithm->pre_eval;
    uint32_t captured = pre_eval == PRE_EVAL_HAND ? captured_operands(partial, match) : 0;
    const Expr *expr = occurrence_of(rewriting, partial->combinator, captured);
    for (uint32_t rest = captured; rest; rest &= rest - 1) {
        const Shape *operand = partial->operands.items[__builtin_ctz(rest)];
        expr = folded_if_possible(rewriting, expr, match->slots[operand->slot], finish);
        expr = made(rewriting, expr, descent, finish);
    }
    for (size_t i = 0; i < partial->operands.count; i++) {
        if (captured >> i & 1)
            continue;
        const Expr *operand = build(rewriting, partial->operands.items[i], match, descent, finish);
        expr = pre_eval == PRE_EVAL_AUTO ? folded_if_possible(rewriting, expr, operand, finish)
                                         : expr_apply(expr, operand);
        expr = made(rewriting, expr, descent, finish);
    }
    return expr;
}

// The body of most abstractions on a right side is a metavariable, which is not worth a call.
INLINE const Expr *build_body(Rewriting *rewriting, const Shape *body, Match *match,
                              const Descent *descent, Finish finish) {
    return body->kind == SHAPE_METAVARIABLE ? match->slots[body->slot]
                                            : build(rewriting, body, match, descent, finish);
}

// An instance of `shape`.
static const Expr *build(Rewriting *rewriting, const Shape *shape, Match *match,
                         const Descent *descent, Finish finish) {
    const Expr *expr;
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return expr_constant(shape->constant);
    case SHAPE_GETTER:
        return expr_constant(match_reference(match->slots[shape->slot])->getter);
    case SHAPE_SETTER:
        return expr_constant(match_reference(match->slots[shape->slot])->setter);
    case SHAPE_COMBINATOR:
        return build_partial(rewriting, shape, match, descent, finish);
    case SHAPE_APPLY:
        expr = build(rewriting, shape->left, match, descent, finish);
        expr = expr_apply(expr, build(rewriting, shape->right, match, descent, finish));
        return made(rewriting, expr, descent, finish);
    case SHAPE_LAMBDA:
        expr = shape->fresh ? expr_variable(shape->fresh, ++rewriting->matcher.variables)
                            : match->slots[shape->slot];
        if (!shape->synthetic)
            match->slots[shape->slot] = expr;
        expr = expr_lambda(expr, build_body(rewriting, shape->left, match, descent,
                                            finish == ELIMINATED ? SIMPLIFIED : finish));
        break;
    default:
        expr = match->slots[shape->slot];
        break;
    }
    return finish == ELIMINATED && expr->has_lambda ? eliminate(rewriting, expr, descent) : expr;
}

// The result of one rewrite alone. Looking at it brings no limit nearer.
static const Expr *as_written(Rewriting *rewriting, const Rule *rule, Match *match) {
    Matcher *matcher = &rewriting->matcher;
    size_t work = matcher->work;
    matcher->work = 0;
    const Expr *result = build(rewriting, rule->right, match, NULL, AS_WRITTEN);
    matcher->work = work;
    return result;
}

static void trace(Rewriting *rewriting, const char *name, const Expr *expr, const Expr *result) {
    Text line = {0};
    text_format(&line, "%s: %s => %s\n", name, expr_string(expr, SHOWN_IN_TRACE),
                expr_string(result, SHOWN_IN_TRACE));
    text_write(&line, rewriting->trace);
}

INLINE Candidate *first_match(Rewriting *rewriting, const Candidates *candidates, const Expr *expr,
                              Match *match) {
    Candidate *candidate = match_first(&rewriting->matcher, candidates, expr, match);
    limit_work(rewriting);
    return candidate;
}

static void begin_with_care(Rewriting *rewriting, const Rule *rule, const Expr *expr, Match *match,
                            const Descent *above) {
    if (step_listener)
        report(rewriting, STEP_RULE, rule, expr, as_written(rewriting, rule, match));
    for (size_t i = 0; i < rule->conditions.count; i++) {
        const Condition *condition = &rule->conditions.items[i];
        const Expr **subject = &match->slots[condition->subject_slot];
        if (condition->kind == CONDITION_FIRST && (*subject)->kind == EXPR_LAMBDA)
            *subject = eliminate(rewriting, *subject, above);
    }
    if (rewriting->trace)
        trace(rewriting, rule->name, expr, as_written(rewriting, rule, match));
}

INLINE const Expr *fire(Rewriting *rewriting, Candidate *candidate, const Expr *expr, Match *match,
                        const Descent *above) {
    const Rule *rule = candidate->rule;
    if (!candidate->firings)
        candidate->firings = tally_named("rule", rule->name);
    candidate->firings->count++;
    if (UNLIKELY(rewriting->careful))
        begin_with_care(rewriting, rule, expr, match, above);
    Descent descent = descend(&rewriting->bounds, above, rule, within_limits(rewriting, expr));
    return build(rewriting, rule->right, match, &descent, ELIMINATED);
}

// Its parts are simplified already.
static const Expr *simplify(Rewriting *rewriting, const Expr *application, const Descent *above) {
    if (application->has_lambda)
        return application;
    Match match;
    Candidate *candidate = first_match(rewriting, rewriting->simplifications, application, &match);
    return candidate ? fire(rewriting, candidate, application, &match, above) : application;
}

INLINE const Expr *eliminate_lambda(Rewriting *rewriting, const Expr *lambda,
                                    const Descent *above) {
    const RuleIndex *index = &rewriting->rewriter->index;
    RewriteObserver *observer = rewriting->observer;
    if (observer)
        observer->begin(observer, lambda);
    Match match;
    Candidate *candidate = NULL;
    if (!rewriting->algorithm->set->innermost || !lambda->body->has_lambda)
        candidate = first_match(rewriting, rule_index_for(index, lambda), lambda, &match);
    if (!candidate && lambda->body->has_lambda) {
        lambda = expr_lambda(lambda->parameter, eliminate(rewriting, lambda->body, above));
        candidate = first_match(rewriting, rule_index_for(index, lambda), lambda, &match);
    }
    if (!candidate) {
        Place end = rewriting->algorithm->set->end;
        fail_at(end.source, end.offset, "`%s` leaves an abstraction behind: no rule matches `%s`",
                rewriting->algorithm->name, expr_string(lambda, SHOWN_IN_ERROR));
    }
    if (observer)
        observer->match(observer, candidate->rule, lambda);
    const Expr *code = fire(rewriting, candidate, lambda, &match, above);
    if (observer)
        observer->end(observer, code);
    return code;
}

typedef struct {
    const Expr *lambda;
    const Expr *code;
} Translated;

INLINE bool may_reuse(Rewriting *rewriting, const Expr *lambda) {
    Matcher *matcher = &rewriting->matcher;
    return rewriting->simplifications->count > 0 && matcher->work > WORK_BEFORE_REUSE &&
           lambda->body->kind == EXPR_APPLY && !lambda->body->has_lambda &&
           !expr_mentions(lambda->body, lambda->parameter, &matcher->work, matcher->most_work);
}

// Turner's rules take a term apart for each variable, even one that is not in it, and their
// simplifications put it together again as `K e`. That is quadratic in nested definitions. But the
// code of such an abstraction depends on its body alone, so it is made once; and with `e` itself in
// the place of its copy, the next variable finds it again.
static __attribute__((noinline)) const Expr *
eliminate_reusing(Rewriting *rewriting, const Expr *lambda, const Descent *above) {
    const Expr *body = lambda->body;
    limit_work(rewriting);
    const Translated *known = (const Translated *)map_get(&rewriting->translated, body);
    if (known && step_listener)
        report(rewriting, STEP_REUSE, NULL, lambda, known->lambda);
    if (known && rewriting->trace)
        trace(rewriting, "(as before)", lambda, known->code);
    if (known)
        return known->code;
    const Expr *code = eliminate_lambda(rewriting, lambda, above);
    if (code->kind == EXPR_APPLY && expr_equal(code->argument, body)) {
        if (step_listener)
            report(rewriting, STEP_REUSE, NULL, code->argument, body);
        code = expr_apply(code->function, body);
    }
    map_put(&rewriting->translated, body, (intptr_t)NEW(Translated, lambda, code));
    return code;
}

static const Expr *eliminate(Rewriting *rewriting, const Expr *expr, const Descent *descent) {
    if (!expr->has_lambda)
        return expr;
    if (expr->kind == EXPR_LAMBDA)
        return may_reuse(rewriting, expr) ? eliminate_reusing(rewriting, expr, descent)
                                          : eliminate_lambda(rewriting, expr, descent);
    const Expr *function = eliminate(rewriting, expr->function, descent);
    expr = expr_apply(function, eliminate(rewriting, expr->argument, descent));
    return made(rewriting, expr, descent, ELIMINATED);
}

static const Descent first_descent = {.least_size = UINT32_MAX};

// For applications that no rule has made in this pass.
static const Expr *simplify_throughout(Rewriting *rewriting, const Expr *expr) {
    if (expr->kind == EXPR_LAMBDA) {
        const Expr *body = simplify_throughout(rewriting, expr->body);
        return body == expr->body ? expr : expr_lambda(expr->parameter, body);
    }
    const Expr *application = expr->kind == EXPR_FOLDED ? expr->origin : expr;
    if (application->kind != EXPR_APPLY)
        return expr;
    const Expr *function = simplify_throughout(rewriting, application->function);
    const Expr *argument = simplify_throughout(rewriting, application->argument);
    if (function != application->function || argument != application->argument)
        expr = within_limits(rewriting,
                             expr == application
                                 ? expr_apply(function, argument)
                                 : folded_if_possible(rewriting, function, argument, SIMPLIFIED));
    return simplify(rewriting, expr, &first_descent);
}

static const Expr *begin_pass(Rewriting *rewriting, const Candidates *simplifications,
                              const Expr *expr) {
    rewriting->simplifications = simplifications;
    return simplifications->count > 0 ? simplify_throughout(rewriting, expr) : expr;
}

typedef VECTOR(const Expr *) VariablesInScope; // the variables in scope, outermost first

static const Expr *outer_variable(Rewriting *rewriting, const Term *variable) {
    Name name = variable->variable.name;
    if (need_combinator(variable))
        return occurrence_of(
            rewriting, combinator_named(rewriting->algorithm->set, need_combinator(variable)), 0);
    if (!map_get(&rewriting->outer_variables, name))
        map_put(&rewriting->outer_variables, name,
                (intptr_t)expr_variable(name, ++rewriting->matcher.variables));
    return (const Expr *)map_get(&rewriting->outer_variables, name);
}

static const Expr *from_term(Rewriting *rewriting, const Term *term, VariablesInScope *binders) {
    if (term->kind == TERM_CONSTANT)
        return expr_constant(term->constant);
    if (term->kind == TERM_VARIABLE && term->variable.index >= binders->count)
        return outer_variable(rewriting, term);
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
    if (rewriting->observer)
        map_put(&rewriting->sources, parameter, (intptr_t)term);
    return expr_lambda(parameter, body);
}

static void report_sources(Rewriting *rewriting, const Expr *expr) {
    if (expr->kind == EXPR_APPLY) {
        report_sources(rewriting, expr->function);
        report_sources(rewriting, expr->argument);
    } else if (expr->kind == EXPR_LAMBDA) {
        report_sources(rewriting, expr->body);
        const Term *term = (const Term *)map_get(&rewriting->sources, expr->parameter);
        if (term)
            rewriting->observer->source(rewriting->observer, term, expr);
    }
}

static const Expr *translate(const Rewriter *rewriter, const Term *term, FILE *trace,
                             RewriteObserver *observer) {
    Rewriting rewriting = {rewriter, rewriter->algorithm, trace, observer};
    rewriting.careful = trace || step_listener || rewriter->simplifies || rewriter->orders;
    if (rewriter->algorithm->set->by_need)
        term = need_lower(term);
    const Expr *expr = from_term(&rewriting, term, &(VariablesInScope){0});
    if (rewriter->algorithm->placed)
        expr = placement_of(expr, &rewriting.matcher.variables);
    if (observer)
        report_sources(&rewriting, expr);
    rewriting.bounds = bounds_for(rewriter->algorithm, rewriter->simplifies, expr);
    rewriting.matcher.most_work = rewriting.bounds.most_work;
    expr = begin_pass(&rewriting, &rewriter->index.simplifications, expr);
    expr = eliminate(&rewriting, expr, &first_descent);
    return begin_pass(&rewriting, &rewriter->index.final, expr);
}

const Expr *rewriter_translate(const Rewriter *rewriter, const Term *term, FILE *trace) {
    return translate(rewriter, term, trace, NULL);
}

const Expr *rewriter_observe(const Rewriter *rewriter, const Term *term,
                             RewriteObserver *observer) {
    return translate(rewriter, term, NULL, observer);
}
