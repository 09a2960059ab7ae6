// Whether one pattern matches everything that another does: the earlier one is matched against the
// later one, whose metavariables stand for unknown terms.
#include "core/rules/overlap.h"

#include "core/rules/rule.h"

typedef struct {
    unsigned binder[MAX_RULE_NAMES]; // for a binder of the general pattern, the special one's slot
    const Shape *bound[MAX_RULE_NAMES];  // for a metavariable of the general pattern
    uintptr_t reference[MAX_RULE_NAMES]; // for a reference of it: see reference_of
} Overlap;

static uint32_t possibly_free(const Shape *shape) {
    switch (shape->kind) {
    case SHAPE_VARIABLE:
        return UINT32_C(1) << shape->slot;
    case SHAPE_METAVARIABLE:
        return shape->allowed;
    case SHAPE_LAMBDA:
        return possibly_free(shape->left);
    case SHAPE_APPLY:
        return possibly_free(shape->left) | possibly_free(shape->right);
    default:
        return 0;
    }
}

static bool always_in_class(const Shape *shape, MetaClass class) {
    bool meta = shape->kind == SHAPE_METAVARIABLE;
    bool constant = shape->kind <= SHAPE_SETTER || (meta && shape->class == META_CONSTANT);
    switch (class) {
    case META_CONSTANT:
        return constant;
    case META_ATOM:
        return constant || (meta && shape->class == META_ATOM);
    case META_UNBOUND:
        return meta ? shape->class != META_TERM && shape->class != META_CLOSED
                    : shape->kind != SHAPE_LAMBDA;
    case META_CLOSED:
        if (shape->kind == SHAPE_APPLY)
            return always_in_class(shape->left, class) && always_in_class(shape->right, class);
        return constant || (meta && shape->class == META_CLOSED);
    default:
        return true;
    }
}

static bool same_shape(const Shape *left, const Shape *right) {
    if (!left || !right)
        return left == right;
    return left->kind == right->kind && left->slot == right->slot &&
           left->synthetic == right->synthetic && left->constant == right->constant &&
           left->combinator == right->combinator && same_shape(left->left, right->left) &&
           same_shape(left->right, right->right);
}

static bool metavariable_covers(Overlap *overlap, const Shape *general, const Shape *special) {
    if (!always_in_class(special, general->class))
        return false;
    if (general->repeated && !same_shape(overlap->bound[general->slot], special))
        return false;
    overlap->bound[general->slot] = special;
    for (uint32_t rest = general->excluded; rest; rest &= rest - 1)
        if (possibly_free(special) >> overlap->binder[__builtin_ctz(rest)] & 1)
            return false;
    return true;
}

// A reference that the special pattern names, or its slot for any reference.
static uintptr_t reference_of(const Shape *shape, ShapeKind accessor) {
    if (shape->kind != SHAPE_CONSTANT)
        return shape->kind == accessor ? shape->slot + 1 : 0;
    return (uintptr_t)(accessor == SHAPE_GETTER ? store_getter_target
                                                : store_setter_target)(shape->constant);
}

static bool accessor_covers(Overlap *overlap, const Shape *general, const Shape *special) {
    uintptr_t reference = reference_of(special, general->kind);
    if (general->repeated && overlap->reference[general->slot] != reference)
        return false;
    overlap->reference[general->slot] = reference;
    return reference != 0;
}

static bool covers(Overlap *overlap, const Shape *general, const Shape *special) {
    if (general->kind == SHAPE_METAVARIABLE)
        return metavariable_covers(overlap, general, special);
    if (general->kind == SHAPE_GETTER || general->kind == SHAPE_SETTER)
        return accessor_covers(overlap, general, special);
    if (general->kind != special->kind)
        return false;
    switch (general->kind) {
    case SHAPE_VARIABLE:
        return overlap->binder[general->slot] == special->slot;
    case SHAPE_LAMBDA:
        if (!general->synthetic)
            overlap->binder[general->slot] = special->synthetic ? MAX_RULE_NAMES : special->slot;
        return covers(overlap, general->left, special->left);
    case SHAPE_APPLY:
        return covers(overlap, general->left, special->left) &&
               covers(overlap, general->right, special->right);
    default:
        return same_shape(general, special);
    }
}

const Rule *rule_hidden_by(const Rules *rules, size_t start, size_t position) {
    const Rule *rule = rules->items[position];
    Overlap overlap = {0};
    for (size_t i = start; i < position; i++) {
        const Rule *earlier = rules->items[i];
        if (earlier->kind == rule->kind && !earlier->guarded &&
            covers(&overlap, earlier->left, rule->left))
            return earlier;
    }
    return NULL;
}

bool rule_needs_outermost_order(const Rule *rule) {
    return rule->kind == RULE_ABSTRACTION && shape_has_lambda(rule->left->left);
}
