// The combinators that interpret what a node means.
#include "variants/lifting/fused/members.h"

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
    case OPERAND_SCHEME_PLUS:
        return library_call_2((Value)&library_scm_add, variable, make_integer(origin->offset));
    case OPERAND_SCHEME_MINUS:
        return library_call_2((Value)&library_scm_subtract, variable, make_integer(origin->offset));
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

// The same for a variable, a field or a constant.
INLINE Value read_inert(const OperandOrigin *origin, const Value *variables) {
    Value value = variables[origin->variable];
    if (origin->slot)
        value = *field_at(value, origin->slot);
    if (origin->kind == OPERAND_VARIABLE)
        return value;
    return origin->kind == OPERAND_FIELD ? *field_at(value, origin->offset) : origin->constant;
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
        HIGHER_ORDER_HOSTS(HOST_CASE)
        CONTROL_HOSTS(HOST_CASE)
    case HOST_COUNT:
        break;
    }
    return first;
}

static Value make_closure(const Node *node, const Value *variables) {
    FlatClosure *closure = function_new(node->code, node->link, node->count);
    for (size_t i = 0; i < node->count; i++)
        closure->captured[i] = read_inert(&node->origins[i], variables);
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
    case NODE_TRAVERSE:
        return list_traverse(node->host, read_origin(node, 0, variables),
                             read_origin(node, 1, variables),
                             read_origin(node, node->count - 1, variables));
    case NODE_OPEN:
        return list_open(read_origin(node, 0, variables));
    case NODE_APPEND:
        return list_append_slowly(read_origin(node, 0, variables), read_origin(node, 1, variables));
    default:
        return apply_primitive(node, variables);
    }
}

// `==` and `!=` on other than integers are no rare case.
static __attribute__((noinline)) Value general_equality(const Node *node, VARIABLES) {
    const Value variables[] = {PASS};
    bool is_equal = node->host == HOST_EQUAL;
    Value value =
        make_boolean(values_equal(is_equal ? "==" : "!=", read_inert(&node->origins[0], variables),
                                  read_inert(&node->origins[1], variables)) == is_equal);
    DELIVER(value);
}

static __attribute__((noinline)) Value general_other(const Node *node, VARIABLES) {
    Value value = compute(node, PASS);
    DELIVER(value);
}

Value general_operation(const Node *node, VARIABLES) {
    if (node->is_row)
        return ((NodeCode)node->origins[node->count + ORIGIN_OF_FALLBACK].constant)(node, PASS);
    bool compares = node->host == HOST_EQUAL || node->host == HOST_UNEQUAL;
    return compares ? general_equality(node, PASS) : general_other(node, PASS);
}

static __attribute__((noinline)) Value call_row(const Node *node, VARIABLES) {
    const Value variables[] = {PASS};
    Value few[FEW_OPERANDS];
    Value *operands = row_room(node_row(node), few);
    for (size_t i = 0; i < node->count; i++)
        operands[i] = read_inert(&node->origins[i], variables);
    return node_row(node)->body(node_row(node), operands);
}

Value general_row(const Node *node, VARIABLES) {
    Value value = call_row(node, PASS);
    DELIVER(value);
}

INLINE Value variable_at(size_t index, VARIABLES) {
    return index < 2 ? (index == 0 ? x0 : x1) : index == 2 ? x2 : index == 3 ? x3 : x4;
}

// No operand of a call is in the frame.
INLINE Value call_operand(const Node *node, size_t position, VARIABLES) {
    const OperandOrigin *origin = &node->origins[position];
    return read_from(origin, variable_at(origin->variable, PASS));
}

// Its applications count themselves, and replace those that were counted as the node was entered.
Value general_call(const Node *node, VARIABLES) {
    COUNT_BY(applications, -(uint64_t)node->arity);
    Value function = call_operand(node, 0, PASS);
    Value argument = call_operand(node, 1, PASS);
    if (node->arity > REGISTER_ARGUMENTS)
        return function_apply_each(node->arity, argument, call_operand(node, 2, PASS),
                                   call_operand(node, 3, PASS), call_operand(node, 4, PASS),
                                   function);
    for (size_t i = 2; i <= node->arity; i++) {
        function = apply(function, argument);
        argument = call_operand(node, i, PASS);
    }
    return apply(function, argument);
}

Value general_resume(const Node *node, VARIABLES) {
    return list_finish(variable_at(node->arity, PASS), general_call(node, PASS));
}

Value general_decide(const Node *node, VARIABLES) {
    bool holds = is_true(jump(node + 1, PASS)) == node->expected;
    return jump(holds ? node->onward : node->link, PASS);
}

static __attribute__((noinline)) Value frame_slowly(const Node *node, VARIABLES) {
    Value *frame = NEW_ARRAY(Value, node->number);
    frame[FIRST_SLOT] = x4;
    return jump(node + 1, x0, x1, x2, x3, (Value)frame);
}

Value general_frame(const Node *node, VARIABLES) {
    size_t granules = GRANULES_OF(node->number);
    REQUIRE(granules < HEAP_LISTS && heap_free_lists[granules], frame_slowly);
    Value *frame = take_free(granules);
    frame[0] = 0;
    frame[FIRST_SLOT] = x4;
    return jump(node + 1, x0, x1, x2, x3, (Value)frame);
}
