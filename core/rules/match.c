#include "core/rules/match.h"

#include "core/rules/free_variables.h"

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

static void add_candidate(Candidates *candidates, const Rule *rule) {
    Candidate candidate = {rule};
    if (candidates->count > 0)
        share_tests(candidates->items[candidates->count - 1].rule->left, rule->left,
                    &candidate.shared_tests);
    vector_push(candidates, candidate);
}

void rule_index_add(RuleIndex *index, const Rule *rule) {
    if (rule->kind != RULE_ABSTRACTION) {
        add_candidate(rule->kind == RULE_FINAL ? &index->final : &index->simplifications, rule);
        return;
    }
    for (size_t binders = 1; binders <= INDEXED_BINDERS; binders++)
        if (may_match(rule->left, binders))
            add_candidate(&index->by_binders[binders - 1], rule);
}

// One pattern against one term.
typedef struct {
    Matcher *matcher;
    const Expr *whole;
    const Expr **slots;
    uint32_t binders; // the slots of those matched so far
    size_t tests;     // made so far: one for each node of the pattern
} Comparison;

static bool mentions(Matcher *matcher, const Expr *expr, const Expr *variable) {
    if (expr->kind <= EXPR_VARIABLE)
        return expr == variable;
    return expr_mentions(expr, variable, &matcher->work, matcher->most_work);
}

static const Expr *replace(Matcher *matcher, const Expr *expr, const Expr *old, const Expr *new) {
    if (!mentions(matcher, expr, old) || ++matcher->work > matcher->most_work)
        return expr;
    if (expr->kind == EXPR_VARIABLE)
        return new;
    if (expr->kind == EXPR_LAMBDA)
        return expr_lambda(expr->parameter, replace(matcher, expr->body, old, new));
    return expr_apply(replace(matcher, expr->function, old, new),
                      replace(matcher, expr->argument, old, new));
}

// A right side that repeats a binder or a subterm gives two abstractions one variable. The binders
// at the head of the whole term cannot be free in it.
INLINE bool clashes(const Comparison *comparison, const Shape *binder, const Expr *variable) {
    for (uint32_t rest = comparison->binders; rest; rest &= rest - 1)
        if (comparison->slots[__builtin_ctz(rest)] == variable)
            return true;
    bool at_head = comparison->tests == binder->slot + 1;
    return !at_head && mentions(comparison->matcher, comparison->whole, variable);
}

// The members of a family share one copy. Where an abstraction stands twice, that clashes too.
static const Expr *renamed(const Comparison *comparison, const Shape *binder, const Expr *lambda) {
    Matcher *matcher = comparison->matcher;
    if (matcher->before_renaming != lambda ||
        clashes(comparison, binder, matcher->after_renaming->parameter)) {
        const Expr *fresh = expr_variable(lambda->parameter->name, ++matcher->variables);
        matcher->after_renaming =
            expr_lambda(fresh, replace(matcher, lambda->body, lambda->parameter, fresh));
        matcher->before_renaming = lambda;
    }
    return matcher->after_renaming;
}

static bool in_class(Matcher *matcher, const Expr *expr, MetaClass class) {
    switch (class) {
    case META_CONSTANT:
        return expr_is_constant(expr);
    case META_ATOM:
        return expr->kind <= EXPR_VARIABLE;
    case META_UNBOUND:
        return expr->kind != EXPR_LAMBDA;
    case META_CLOSED:
        return expr_is_closed(expr, &matcher->work, matcher->most_work);
    default:
        return true;
    }
}

static bool match_metavariable(Comparison *comparison, const Shape *shape, const Expr *expr) {
    if (!in_class(comparison->matcher, expr, shape->class))
        return false;
    if (shape->repeated && !expr_equal(comparison->slots[shape->slot], expr))
        return false;
    for (uint32_t rest = shape->excluded; rest; rest &= rest - 1)
        if (mentions(comparison->matcher, expr, comparison->slots[__builtin_ctz(rest)]))
            return false;
    comparison->slots[shape->slot] = expr;
    return true;
}

const Reference *match_reference(const Expr *accessor) {
    const Reference *read = store_getter_target(accessor->value);
    return read ? read : store_setter_target(accessor->value);
}

static bool match_accessor(Comparison *comparison, const Shape *shape, const Expr *constant) {
    const Reference *reference = match_reference(constant);
    if (!reference ||
        constant->value != (shape->kind == SHAPE_GETTER ? reference->getter : reference->setter))
        return false;
    if (shape->repeated)
        return match_reference(comparison->slots[shape->slot]) == reference;
    comparison->slots[shape->slot] = constant;
    return true;
}

static bool matches(Comparison *comparison, const Shape *shape, const Expr *expr);

static bool match_lambda(Comparison *comparison, const Shape *shape, const Expr *lambda) {
    if (shape->synthetic) // a rule may have put a variable that is in use in the place of purify's
        return !mentions(comparison->matcher, lambda->body, lambda->parameter) &&
               matches(comparison, shape->left, lambda->body);
    if (clashes(comparison, shape, lambda->parameter))
        lambda = renamed(comparison, shape, lambda);
    comparison->slots[shape->slot] = lambda->parameter;
    comparison->binders |= UINT32_C(1) << shape->slot;
    return matches(comparison, shape->left, lambda->body);
}

// A simplification looks inside a pre-evaluated constant whose operands are in their usual order.
static bool shows_its_operands(const Comparison *comparison, const Expr *folded) {
    if (comparison->whole->kind == EXPR_LAMBDA)
        return false;
    while (folded->kind == EXPR_FOLDED)
        folded = folded->origin->function;
    return !folded->symbol->captured;
}

static bool matches(Comparison *comparison, const Shape *shape, const Expr *expr) {
    comparison->tests++;
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return expr->kind == EXPR_CONSTANT && expr->value == shape->constant;
    case SHAPE_COMBINATOR: // one that captures takes its operands in another order
        return expr->kind == EXPR_COMBINATOR && expr->symbol->name == shape->combinator->name &&
               !expr->symbol->captured;
    case SHAPE_GETTER:
    case SHAPE_SETTER:
        return expr->kind == EXPR_CONSTANT && match_accessor(comparison, shape, expr);
    case SHAPE_VARIABLE:
        return expr == comparison->slots[shape->slot];
    case SHAPE_METAVARIABLE:
        return match_metavariable(comparison, shape, expr);
    case SHAPE_LAMBDA:
        return expr->kind == EXPR_LAMBDA && match_lambda(comparison, shape, expr);
    default:
        if (expr->kind == EXPR_FOLDED && shows_its_operands(comparison, expr))
            expr = expr->origin;
        return expr->kind == EXPR_APPLY && matches(comparison, shape->left, expr->function) &&
               matches(comparison, shape->right, expr->argument);
    }
}

static bool compares(const Condition *condition, const Expr *constant) {
    if (constant->kind != EXPR_CONSTANT || !is_integer(constant->value))
        return false;
    int64_t integer = as_integer(constant->value);
    HostId host = condition->comparison;
    if (integer == condition->bound)
        return host == HOST_EQUAL || host == HOST_LESS_EQUAL || host == HOST_GREATER_EQUAL;
    if (integer < condition->bound)
        return host == HOST_UNEQUAL || host == HOST_LESS || host == HOST_LESS_EQUAL;
    return host == HOST_UNEQUAL || host == HOST_GREATER || host == HOST_GREATER_EQUAL;
}

static bool holds(Matcher *matcher, const Condition *condition, const Match *match) {
    const Expr *subject = match->slots[condition->subject_slot];
    switch (condition->kind) {
    case CONDITION_IN:
        return mentions(matcher, subject, match->slots[condition->variable_slot]);
    case CONDITION_CLOSED:
        return expr_is_closed(subject, &matcher->work, matcher->most_work);
    case CONDITION_COMPARISON:
        return compares(condition, subject);
    default: // the pattern has seen to it
        return true;
    }
}

static bool guards_hold(Matcher *matcher, const Rule *rule, const Match *match) {
    for (size_t i = 0; rule->guarded && i < rule->conditions.count; i++)
        if (!holds(matcher, &rule->conditions.items[i], match))
            return false;
    return true;
}

Candidate *match_first(Matcher *matcher, const Candidates *candidates, const Expr *expr,
                       Match *match) {
    Comparison comparison = {.tests = SIZE_MAX};
    for (size_t i = 0; i < candidates->count; i++) {
        Candidate *candidate = &candidates->items[i];
        if (comparison.tests <= candidate->shared_tests)
            continue;
        comparison = (Comparison){matcher, expr, match->slots};
        if (!matches(&comparison, candidate->rule->left, expr))
            continue;
        if (guards_hold(matcher, candidate->rule, match))
            return candidate;
        comparison.tests = SIZE_MAX; // the next may have the same pattern
    }
    return NULL;
}
