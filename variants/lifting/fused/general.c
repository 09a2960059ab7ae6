// The combinators that interpret what a node means.
#include "core/runtime/primitives.h"
#include "variants/lifting/fused/node.h"

// The value of `origin`, given that of the variable which it names.
INLINE Value read_from(const OperandOrigin *origin, Value variable) {
    if (LIKELY(origin->kind == OPERAND_VARIABLE))
        return variable;
    switch (origin->kind) {
    case OPERAND_FIELD:
        return *field_at(variable, origin->offset);
    case OPERAND_PLUS:
        return primitive_add(variable, make_integer(origin->offset));
    case OPERAND_MINUS:
        return primitive_subtract(variable, make_integer(origin->offset));
    case OPERAND_REFERENCE:
        return store_get(origin->reference);
    default:
        return origin->constant;
    }
}

static Value read_origin(const Node *node, size_t position, const Value *variables) {
    const OperandOrigin *origin = &node->origins[position];
    Value variable = variables[origin->variable];
    return read_from(origin, origin->slot ? *field_at(variable, origin->slot) : variable);
}

static Value apply_primitive(const Node *node, const Value *variables) {
    Value first = read_origin(node, 0, variables);
    switch (node->host) {
#define X(identifier, name, function) \
    case HOST_##identifier:           \
        return primitive_##function(first);
        UNARY_HOSTS(X)
#undef X
#define X(identifier, name, function) \
    case HOST_##identifier:           \
        return primitive_##function(first, read_origin(node, 1, variables));
        BINARY_HOSTS(X)
#undef X
    default:
        return first;
    }
}

static Value make_closure(const Node *node, const Value *variables) {
    FlatClosure *closure = function_new(node->code, node->link, node->count);
    for (size_t i = 0; i < node->count; i++)
        closure->captured[i] = read_origin(node, i, variables);
    return (Value)closure;
}

static Value settle(const Node *node, const Value *variables) {
    Value function = read_origin(node, 0, variables);
    for (size_t i = 1; i < node->count; i++)
        function = apply(function, read_origin(node, i, variables));
    return function_ignoring(node->count - 1, function);
}

// Its array is gone by the time that the caller makes the tail call.
static __attribute__((noinline)) Value compute(const Node *node, VARIABLES) {
    const Value variables[] = {PASS};
    switch (node->kind) {
    case NODE_CLOSURE:
        return make_closure(node, variables);
    case NODE_CLIMB:
        return function_climb(read_origin(node, 0, variables), node->number);
    case NODE_SETTLE:
        return settle(node, variables);
    default:
        return apply_primitive(node, variables);
    }
}

Value general_operation(const Node *node, VARIABLES) {
    Value value = compute(node, PASS);
    if (node->kind == NODE_BRANCH)
        return jump(is_true(value) == node->expected ? node + 1 : node->link, PASS);
    size_t to = node->destination;
    if (to == RETURN)
        return value;
    return jump(node + 1, to == 0 ? value : x0, to == 1 ? value : x1, to == 2 ? value : x2,
                to == 3 ? value : x3, to == 4 ? value : x4);
}

Value general_call(const Node *node, VARIABLES) {
    const OperandOrigin *origins = node->origins;
    Value function = read_from(&origins[0], origins[0].variable == 0 ? x0 : x4);
    Value argument = read_from(&origins[1], x0);
    if (node->arity > REGISTER_ARGUMENTS)
        return function_apply_each(node->arity, argument, read_from(&origins[2], x1),
                                   read_from(&origins[3], x2), read_from(&origins[4], x3),
                                   function);
    for (size_t i = 1; i < node->arity; i++) {
        function = apply(function, argument);
        argument = read_from(&origins[1 + i], i == 1 ? x1 : i == 2 ? x2 : x3);
    }
    return apply(function, argument);
}

Value general_decide(const Node *node, VARIABLES) {
    bool holds = is_true(jump(node + 1, PASS)) == node->expected;
    return jump(holds ? node->onward : node->link, PASS);
}

Value general_frame(const Node *node, VARIABLES) {
    Value *frame = NEW_ARRAY(Value, node->number);
    frame[FIRST_SLOT] = x4;
    return jump(node + 1, x0, x1, x2, x3, (Value)frame);
}
