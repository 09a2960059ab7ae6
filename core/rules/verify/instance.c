// Terms are read without their names: an occurrence of a variable stands for the nearest binder
// above it, as a de Bruijn index does. So nothing is ever renamed, and a capture shows as an
// occurrence that stands for another binder afterwards.
//
// One walk lays a side of the rule over a term. The first occurrence of a metavariable says what it
// is, and each further one, on either side, must read the same.
#include "core/rules/verify/instance.h"

#include "core/runtime/apply.h"

// What an occurrence stands for: the slot of one of the rule's binders, or one of these. The
// binders inside a metavariable's term are numbered from INNER, by their depth.
enum { FREE = -1, HIDDEN = -2, INNER = MAX_RULE_NAMES };

typedef struct Binder {
    const Expr *variable;
    long number;
    const struct Binder *outer;
} Binder;

// A term where it stands.
typedef struct {
    const Expr *expr;
    const Binder *scope;
    uint32_t absent; // the slots that a condition has been found to keep out of it
} Placed;

static uint32_t slot_bit(long number) {
    return number >= 0 && number < INNER ? UINT32_C(1) << number : 0;
}

// A right side may bind one name twice, and the rule cannot refer to the outer binder.
static long meaning(const Expr *variable, const Binder *scope) {
    uint32_t passed = 0;
    for (; scope && scope->variable != variable; scope = scope->outer)
        passed |= slot_bit(scope->number);
    if (!scope)
        return FREE;
    return passed & slot_bit(scope->number) ? HIDDEN : scope->number;
}

static bool is_free_in(const Expr *variable, const Expr *expr) {
    while (expr->kind >= EXPR_LAMBDA) {
        if (expr->kind == EXPR_LAMBDA && expr->parameter == variable)
            return false;
        if (expr->kind == EXPR_APPLY && is_free_in(variable, expr->argument))
            return true;
        expr = expr->kind == EXPR_LAMBDA ? expr->body : expr->function;
    }
    return expr == variable;
}

// Whether one of the rule's binders in `slots` has an occurrence in the term.
static bool refers_to(Placed term, uint32_t slots) {
    for (const Binder *binder = term.scope; binder; binder = binder->outer)
        if (slots & slot_bit(binder->number) &&
            meaning(binder->variable, term.scope) == binder->number &&
            is_free_in(binder->variable, term.expr))
            return true;
    return false;
}

static bool is_closed(const Expr *expr, const Binder *scope) {
    if (expr->kind == EXPR_LAMBDA)
        return is_closed(expr->body, &(Binder){expr->parameter, INNER, scope});
    if (expr->kind == EXPR_APPLY)
        return is_closed(expr->function, scope) && is_closed(expr->argument, scope);
    return expr->kind != EXPR_VARIABLE || meaning(expr, scope) != FREE;
}

static bool same_scope(const Binder *one, const Binder *other) {
    for (; one && other; one = one->outer, other = other->outer)
        if (one->variable != other->variable || one->number != other->number)
            return false;
    return one == other;
}

// Whether each variable of `binders` means the same at both places of one term, or does not occur.
static bool moves_freely(const Binder *binders, Placed from, Placed to) {
    for (const Binder *binder = binders; binder; binder = binder->outer) {
        long meant = meaning(binder->variable, from.scope);
        bool absent = from.absent & slot_bit(meant);
        if (!absent && meant != meaning(binder->variable, to.scope) &&
            is_free_in(binder->variable, from.expr))
            return false;
    }
    return true;
}

static bool same(Placed one, Placed other, long depth) {
    const Expr *left = one.expr;
    const Expr *right = other.expr;
    if (left == right && depth == INNER) // most steps move a term without copying it
        return same_scope(one.scope, other.scope) ||
               (moves_freely(one.scope, one, other) && moves_freely(other.scope, one, other));
    if (left->kind != right->kind)
        return false;
    switch (left->kind) {
    case EXPR_CONSTANT:
        return left->value == right->value;
    case EXPR_COMBINATOR:
        return left->symbol->index == right->symbol->index &&
               left->symbol->captured == right->symbol->captured;
    case EXPR_FOLDED:
        return instance_same_term(left->origin, right->origin);
    case EXPR_VARIABLE:
        return meaning(left, one.scope) == meaning(right, other.scope) &&
               (left == right || meaning(left, one.scope) != FREE);
    case EXPR_LAMBDA:
        return same((Placed){left->body, &(Binder){left->parameter, depth, one.scope}},
                    (Placed){right->body, &(Binder){right->parameter, depth, other.scope}},
                    depth + 1);
    default:
        return same((Placed){left->function, one.scope}, (Placed){right->function, other.scope},
                    depth) &&
               same((Placed){left->argument, one.scope}, (Placed){right->argument, other.scope},
                    depth);
    }
}

bool instance_same_term(const Expr *one, const Expr *other) {
    return same((Placed){one}, (Placed){other}, INNER);
}

typedef struct {
    const Rule *rule;
    bool on_right;
    bool may_capture;
    uint32_t known;                 // the slots that have a term or a reference
    Placed terms[MAX_RULE_NAMES];   // of metavariables
    Binder binders[MAX_RULE_NAMES]; // of the pattern, which those terms point to
    const Reference *references[MAX_RULE_NAMES];
} Instance;

// Whether the slot had been met before.
static bool meet(Instance *instance, unsigned slot) {
    bool known = instance->known >> slot & 1;
    instance->known |= UINT32_C(1) << slot;
    return known;
}

static const char *unlike(const Expr *expr, const char *wanted) {
    return string_format("`%s` stands where the rule has %s", expr_string(expr, 80), wanted);
}

static bool is_of_class(Placed term, MetaClass class) {
    ExprKind kind = term.expr->kind;
    switch (class) {
    case META_CONSTANT:
        return kind < EXPR_VARIABLE;
    case META_ATOM:
        return kind <= EXPR_VARIABLE && !refers_to(term, UINT32_MAX);
    case META_UNBOUND:
        return kind != EXPR_LAMBDA && !refers_to(term, UINT32_MAX);
    case META_CLOSED:
        return is_closed(term.expr, NULL);
    default:
        return true;
    }
}

static const char *lay_metavariable(Instance *instance, unsigned slot, Placed term) {
    Name name = instance->rule->slots.items[slot].name;
    if (meet(instance, slot))
        return same(instance->terms[slot], term, INNER)
                   ? NULL
                   : string_format(
                         "`%s` is not the term that `%s` matched, or one of its variables "
                         "has another binder",
                         expr_string(term.expr, 80), name);
    instance->terms[slot] = term;
    return is_of_class(term, (MetaClass)name[0]) ? NULL : unlike(term.expr, name);
}

static const char *lay_accessor(Instance *instance, const Shape *shape, const Expr *expr) {
    const Reference *reference = expr->kind != EXPR_CONSTANT   ? NULL
                                 : shape->kind == SHAPE_GETTER ? store_getter_target(expr->value)
                                                               : store_setter_target(expr->value);
    if (!meet(instance, shape->slot))
        instance->references[shape->slot] = reference;
    return reference && reference == instance->references[shape->slot]
               ? NULL
               : unlike(expr, instance->rule->slots.items[shape->slot].name);
}

static const char *lay(Instance *instance, const Shape *shape, Placed term);

static const Expr *opened(const Expr *expr) {
    return expr->kind == EXPR_FOLDED ? expr->origin : expr;
}

// Pre-evaluation by hand may move constants before the other operands, and the symbol then says
// which. A pattern names only the plain combinator.
static const char *lay_combinator(Instance *instance, const Shape *shape, Placed term) {
    size_t count = shape->operands.count;
    const Expr *given[MAX_PARAMETERS];
    const Expr *head = term.expr;
    for (size_t i = count; i-- > 0; head = opened(head)->function) {
        if (opened(head)->kind != EXPR_APPLY)
            return unlike(term.expr, "more operands");
        given[i] = opened(head)->argument;
    }
    if (head->kind != EXPR_COMBINATOR || head->symbol->index != shape->combinator->index)
        return unlike(head, shape->combinator->name);
    uint32_t moved = head->symbol->captured;
    if (moved >> count || (moved && !instance->may_capture))
        return string_format("this `%s` takes its operands in another order", head->symbol->name);
    size_t next_moved = 0;
    size_t next_other = (size_t)__builtin_popcount(moved);
    for (size_t i = 0; i < count; i++) {
        const Expr *operand = given[moved >> i & 1 ? next_moved++ : next_other++];
        if (moved >> i & 1 && operand->kind >= EXPR_VARIABLE)
            return string_format("`%s` is moved, and is no constant", expr_string(operand, 80));
        const char *fault = lay(instance, shape->operands.items[i], (Placed){operand, term.scope});
        if (fault)
            return fault;
    }
    return NULL;
}

static const char *lay_lambda(Instance *instance, const Shape *shape, Placed term) {
    const Expr *lambda = term.expr;
    if (lambda->kind != EXPR_LAMBDA)
        return unlike(lambda, "an abstraction");
    if (shape->synthetic)
        return is_free_in(lambda->parameter, lambda->body)
                   ? unlike(lambda, "an abstraction that ignores its variable")
                   : lay(instance, shape->left, (Placed){lambda->body, term.scope});
    Binder on_right;
    Binder *binder = instance->on_right ? &on_right : &instance->binders[shape->slot];
    *binder = (Binder){lambda->parameter, shape->slot, term.scope};
    return lay(instance, shape->left, (Placed){lambda->body, binder});
}

// Only the pattern of a simplification looks inside a constant, and not inside one such as `C _ c`.
static const Expr *as_application(const Instance *instance, const Expr *expr) {
    if (instance->on_right || instance->rule->kind == RULE_ABSTRACTION)
        return expr;
    const Expr *head = expr;
    while (head->kind == EXPR_FOLDED)
        head = head->origin->function;
    return head->kind == EXPR_COMBINATOR && head->symbol->captured ? expr : opened(expr);
}

static const char *lay(Instance *instance, const Shape *shape, Placed term) {
    const Expr *expr = term.expr;
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return expr->kind == EXPR_CONSTANT && expr->value == shape->constant
                   ? NULL
                   : unlike(expr, expr_string(expr_constant(shape->constant), 80));
    case SHAPE_COMBINATOR:
        return lay_combinator(instance, shape, term);
    case SHAPE_GETTER:
    case SHAPE_SETTER:
        return lay_accessor(instance, shape, expr);
    case SHAPE_VARIABLE:
        return expr->kind == EXPR_VARIABLE && meaning(expr, term.scope) == shape->slot
                   ? NULL
                   : unlike(expr, string_format("its variable %s",
                                                instance->rule->slots.items[shape->slot].name));
    case SHAPE_METAVARIABLE:
        return lay_metavariable(instance, shape->slot, term);
    case SHAPE_LAMBDA:
        return lay_lambda(instance, shape, term);
    default:
        expr = as_application(instance, expr);
        if (expr->kind != EXPR_APPLY)
            return unlike(expr, "an application");
        const char *fault = lay(instance, shape->left, (Placed){expr->function, term.scope});
        return fault ? fault : lay(instance, shape->right, (Placed){expr->argument, term.scope});
    }
}

static bool compares_so(const Expr *expr, HostId comparison, int64_t bound) {
    if (expr->kind != EXPR_CONSTANT || !is_integer(expr->value))
        return false;
    return apply(apply(host_value(comparison), expr->value), make_integer(bound)) == VALUE_TRUE;
}

static bool condition_holds(Instance *instance, const Condition *condition) {
    Placed *subject = &instance->terms[condition->subject_slot];
    switch (condition->kind) {
    case CONDITION_NOT_IN:
        subject->absent |= UINT32_C(1) << condition->variable_slot;
        return !refers_to(*subject, UINT32_C(1) << condition->variable_slot);
    case CONDITION_IN:
        return refers_to(*subject, UINT32_C(1) << condition->variable_slot);
    case CONDITION_CLOSED:
        return is_closed(subject->expr, NULL);
    case CONDITION_COMPARISON:
        return compares_so(subject->expr, condition->comparison, condition->bound);
    default:
        return true;
    }
}

static const char *lay_pattern(Instance *instance, const Rule *rule, const Expr *before) {
    instance->rule = rule;
    instance->on_right = instance->may_capture = false;
    instance->known = 0;
    const char *fault = lay(instance, rule->left, (Placed){before});
    for (size_t i = 0; !fault && i < rule->conditions.count; i++)
        if (!condition_holds(instance, &rule->conditions.items[i]))
            fault = string_format("a condition on `%s` does not hold",
                                  rule->conditions.items[i].subject.name);
    return fault;
}

bool instance_matches(const Rule *rule, const Expr *before) {
    Instance instance;
    return !lay_pattern(&instance, rule, before);
}

const char *instance_fault(const Algorithm *algorithm, const Rule *rule, const Expr *before,
                           const Expr *after) {
    Instance instance;
    const char *fault = lay_pattern(&instance, rule, before);
    instance.on_right = true;
    instance.may_capture = algorithm->pre_eval == PRE_EVAL_HAND;
    return fault ? fault : lay(&instance, rule->right, (Placed){after});
}
