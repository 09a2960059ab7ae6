// What each function captures, and how it reaches a variable that it does not bind.
//
// Closures are flat: they hold the values of the free variables. A variable whose value is a
// constant, or a function that captures nothing, is not free in this sense.
//
// Flat closures nested n deep can copy n²/2 values. To keep that linear, each function whose depth
// is a multiple of RELAY_DEPTH is a relay: a variable is copied inwards only as far as the first
// relay, and deeper functions climb to it along the links that join each relay to the one before.
#include "variants/lifting/lifted/builder.h"

enum { RELAY_DEPTH = 16 };

typedef struct {
    VECTOR(bool) constant; // for each binder in scope, whether its value is known at load time
    Map closed_groups;
} Survey;

// The level of the outermost binder that `term` needs at run time, or SIZE_MAX.
static size_t outermost_need(Survey *survey, const Term *term) {
    size_t level = survey->constant.count;
    if (term->kind == TERM_VARIABLE) {
        ASSUME(survey->constant.items);
        size_t binder = level - 1 - term->variable.index;
        return survey->constant.items[binder] ? SIZE_MAX : binder;
    }
    size_t need = SIZE_MAX;
    size_t children = term_child_count(term);
    for (size_t i = 0; i < children; i++) {
        while (survey->constant.count < level + term_binder_count(term, i))
            vector_push(&survey->constant, false);
        bool closed_so_far = i == children - 1 && need >= level;
        if (closed_so_far && term->kind == TERM_LETREC)
            map_put(&survey->closed_groups, term, true);
        if (closed_so_far && (term->kind == TERM_LETREC ||
                              (term->kind == TERM_LET && term->let.value->kind <= TERM_LAMBDA)))
            for (size_t binder = level; binder < survey->constant.count; binder++)
                survey->constant.items[binder] = true;
        size_t child = outermost_need(survey, term_child(term, i));
        need = child < need ? child : need;
    }
    if (term->kind == TERM_SET && need >= level)
        map_put(&survey->closed_groups, term, true);
    survey->constant.count = level;
    return need;
}

Map closures_find_closed_groups(const Term *term) {
    Survey survey = {0};
    outermost_need(&survey, term);
    return survey.closed_groups;
}

static bool is_relay(const Function *function) {
    return function->depth > 0 && function->depth % RELAY_DEPTH == 0;
}

void closures_enter(Builder *builder, Function *function) {
    function->depth = builder->enclosing.count;
    function->reach = function->depth;
    vector_push(&builder->enclosing, function);
    function->self = builder_variable(builder, NULL);
    if (is_relay(function))
        vector_push(&function->captures, NULL); // the link, should it be needed
}

void closures_leave(Builder *builder, Function *function) {
    builder->enclosing.count--;
    if (function->reach == function->depth)
        return;
    Function *parent = builder_function(builder);
    parent->reach = function->reach < parent->reach ? function->reach : parent->reach;
    if (is_relay(function)) {
        const Function *previous = builder->enclosing.items[function->depth - RELAY_DEPTH];
        function->captures.items[0] = previous->self;
    }
}

bool closures_captures_nothing(const Function *function) {
    const Variables *captures = &function->captures;
    return captures->count == 0 || (captures->count == 1 && !captures->items[0]);
}

static int32_t slot_offset(size_t slot) {
    return (int32_t)(sizeof(FlatClosure) + slot * sizeof(Value));
}

static int32_t capture(Function *function, Variable *variable) {
    if (!map_get(&function->slots, variable)) {
        vector_push(&function->captures, variable);
        map_put(&function->slots, variable, (intptr_t)function->captures.count);
    }
    return slot_offset((size_t)map_get(&function->slots, variable) - 1);
}

Operand closures_access(Builder *builder, Variable *variable) {
    Function *function = builder_function(builder);
    if (variable->owner == function)
        return variable_operand(variable);
    if (variable->callee == function)
        return variable_operand(function->self);
    size_t first_relay = (variable->owner->depth / RELAY_DEPTH + 1) * RELAY_DEPTH;
    if (function->depth <= first_relay)
        return field_operand(function->self, capture(function, variable));

    const Function *nearest = builder->enclosing.items[function->depth / RELAY_DEPTH * RELAY_DEPTH];
    Operand start = closures_access(builder, nearest->self);
    Instruction *climb = instruction_new(OP_CLIMB, 1, &start);
    climb->hops = (nearest->depth - first_relay) / RELAY_DEPTH;
    function->reach = first_relay < function->reach ? first_relay : function->reach;
    return field_operand(builder_bind(builder, climb).variable,
                         capture(builder->enclosing.items[first_relay], variable));
}

Instruction *closures_make(Builder *builder, Function *function) {
    Instruction *closure = instruction_new(OP_CLOSURE, function->captures.count, NULL);
    closure->function = function;
    for (size_t i = 0; i < closure->count; i++) {
        Variable *captured = function->captures.items[i];
        closure->operands[i] =
            captured ? closures_access(builder, captured) : constant_operand(VALUE_NIL);
    }
    return closure;
}

// The variables of a group have consecutive numbers. Where a closure captures one that is made
// after it, the slot is filled once all exist.
void closures_make_group(Builder *builder, Variable *const *group, size_t count) {
    Instructions patches = {0};
    for (size_t i = 0; i < count; i++) {
        Instruction *closure = closures_make(builder, group[i]->callee);
        for (size_t slot = 0; slot < closure->count; slot++) {
            Operand captured = closure->operands[slot];
            if (captured.kind != OPERAND_VARIABLE || captured.variable->number < group[i]->number ||
                captured.variable->number > group[count - 1]->number)
                continue;
            Operand operands[] = {field_operand(group[i], slot_offset(slot)), captured};
            vector_push(&patches, instruction_new(OP_PATCH, 2, operands));
            closure->operands[slot] = constant_operand(VALUE_NIL);
        }
        closure->target = group[i];
        builder_emit(builder, closure);
    }
    for (size_t i = 0; i < patches.count; i++)
        builder_emit(builder, patches.items[i]);
}
