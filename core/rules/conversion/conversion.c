// Both terms of a goal are reduced to weak head normal form. Abstractions are applied to a new
// unknown; anything else must agree in its head, and then argument by argument. A goal that recurs
// below itself holds, since the two terms then unfold to one infinite tree, as Y e and e (Y e) do.
#include "core/rules/conversion/conversion.h"

#include "core/runtime/library.h"

enum { FUEL = 200000, MOST_DEPTH = 200 };

typedef struct {
    Conversion conversion;
    long fuel;
    size_t unknowns;
} Converter;

static bool meets(Converter *converter, Goal *goal);

static bool stop(Converter *converter, ConversionKind kind) {
    converter->conversion.kind = kind;
    return false;
}

static bool recurs(Converter *converter, const Goal *goal) {
    for (const Goal *above = goal->parent; above; above = above->parent)
        if (form_equal(above->left, goal->left, &converter->fuel) &&
            form_equal(above->right, goal->right, &converter->fuel))
            return true;
    return false;
}

// It is a function, unless one of its operands fails.
static bool is_partial_host(const Spine *spine) {
    const Host *host =
        spine->head->kind == FORM_OF_CONSTANT ? any_host_of(spine->head->constant) : NULL;
    return host && spine->arguments.count < (size_t)host->arity;
}

// Only to be read: unknowns are told apart by number.
static Name name_apart(const Goal *goal, Name name) {
    for (const Goal *above = goal; above; above = above->parent)
        if (above->variable && above->variable->name == name)
            return name_apart(goal, name_of(string_format("%s'", name)));
    return name;
}

static bool meets_applied(Converter *converter, Goal *goal) {
    const Form *left = goal->left_spine.head;
    const Form *right = goal->right_spine.head;
    if (left->kind != FORM_OF_LAMBDA && !is_partial_host(&goal->left_spine))
        return stop(converter, CONVERSION_EXPANDS);
    goal->uses_eta = left->kind != right->kind;
    if (goal->uses_eta)
        converter->conversion.kind = CONVERTS_BY_ETA;
    Name name = name_apart(goal, (left->kind == FORM_OF_LAMBDA ? left : right)->name);
    const Form *variable = form_unknown(name, MAX_RULE_NAMES + converter->unknowns++);
    return meets(converter,
                 NEW(Goal, form_apply(form_of_spine(&goal->left_spine), variable),
                     form_apply(form_of_spine(&goal->right_spine), variable), goal, variable));
}

static bool meets_in_arguments(Converter *converter, const Goal *goal) {
    const Forms *left = &goal->left_spine.arguments;
    const Forms *right = &goal->right_spine.arguments;
    if (left->count != right->count ||
        !form_equal(goal->left_spine.head, goal->right_spine.head, &(long){FUEL}))
        return stop(converter, CONVERSION_DIFFERS);
    for (size_t i = 0; i < left->count; i++)
        if (!meets(converter, NEW(Goal, left->items[i], right->items[i], goal, .position = i)))
            return false;
    return true;
}

static bool meets(Converter *converter, Goal *goal) {
    vector_push(&converter->conversion.goals, goal);
    goal->depth = goal->parent ? goal->parent->depth + 1 : 0;
    if (form_equal(goal->left, goal->right, &converter->fuel))
        return true;
    goal->recurs = recurs(converter, goal);
    if (goal->recurs)
        return true;
    goal->left_spine = form_reduce(goal->left, &converter->fuel);
    goal->right_spine = form_reduce(goal->right, &converter->fuel);
    const Form *left = goal->left_spine.head;
    const Form *right = goal->right_spine.head;
    if (!left || !right || goal->depth == MOST_DEPTH)
        return stop(converter, CONVERSION_UNDECIDED);
    if (left->kind == FORM_OF_LAMBDA || right->kind == FORM_OF_LAMBDA)
        return meets_applied(converter, goal);
    return meets_in_arguments(converter, goal);
}

Conversion conversion_of(const Rule *rule) {
    Converter converter = {.fuel = FUEL};
    meets(&converter, NEW(Goal, form_of_shape(rule, rule->left), form_of_shape(rule, rule->right)));
    return converter.conversion;
}

bool algorithm_uses_eta(const Algorithm *algorithm) {
    for (size_t i = 0; i < algorithm->rules.count; i++)
        if (conversion_of(algorithm->rules.items[i]).kind == CONVERTS_BY_ETA)
            return true;
    return false;
}
