// The combinators that interpret what a node means, and the choice of a better one.
#include "core/runtime/primitives.h"
#include "variants/lifting/fused/node.h"

// The value of `source`, given that of the variable which it names.
INLINE Value read_from(const Source *source, Value variable) {
    if (LIKELY(source->kind == OPERAND_VARIABLE))
        return variable;
    switch (source->kind) {
    case OPERAND_FIELD:
        return *field_at(variable, source->offset);
    case OPERAND_PLUS:
        return primitive_add(variable, make_integer(source->offset));
    case OPERAND_MINUS:
        return primitive_subtract(variable, make_integer(source->offset));
    case OPERAND_REFERENCE:
        return store_get(source->reference);
    default:
        return source->constant;
    }
}

static Value read_source(const Node *node, size_t position, const Value *variables) {
    const Source *source = &node->sources[position];
    Value variable = variables[source->variable];
    return read_from(source, source->slot ? *field_at(variable, source->slot) : variable);
}

static Value apply_primitive(const Node *node, const Value *variables) {
    Value first = read_source(node, 0, variables);
    switch (node->host) {
#define X(identifier, name, function) \
    case HOST_##identifier:           \
        return primitive_##function(first);
        UNARY_HOSTS(X)
#undef X
#define X(identifier, name, function) \
    case HOST_##identifier:           \
        return primitive_##function(first, read_source(node, 1, variables));
        BINARY_HOSTS(X)
#undef X
    default:
        return first;
    }
}

static Value make_closure(const Node *node, const Value *variables) {
    FlatClosure *closure = function_new(node->code, node->link, node->count);
    for (size_t i = 0; i < node->count; i++)
        closure->captured[i] = read_source(node, i, variables);
    return (Value)closure;
}

static Value settle(const Node *node, const Value *variables) {
    Value function = read_source(node, 0, variables);
    for (size_t i = 1; i < node->count; i++)
        function = apply(function, read_source(node, i, variables));
    return function_ignoring(node->count - 1, function);
}

// Its array is gone by the time that the caller makes the tail call.
static __attribute__((noinline)) Value compute(const Node *node, VARIABLES) {
    const Value variables[] = {PASS};
    switch (node->family) {
    case FAMILY_CLOSURE:
        return make_closure(node, variables);
    case FAMILY_CLIMB:
        return function_climb(read_source(node, 0, variables), node->number);
    case FAMILY_SETTLE:
        return settle(node, variables);
    default:
        return apply_primitive(node, variables);
    }
}

Value general_operation(const Node *node, VARIABLES) {
    Value value = compute(node, PASS);
    if (node->family == FAMILY_BRANCH)
        return jump(is_true(value) == node->expected ? node + 1 : node->link, PASS);
    size_t to = node->destination;
    if (to == RETURN)
        return value;
    return jump(node + 1, to == 0 ? value : x0, to == 1 ? value : x1, to == 2 ? value : x2,
                to == 3 ? value : x3, to == 4 ? value : x4);
}

Value general_call(const Node *node, VARIABLES) {
    const Source *sources = node->sources;
    Value function = read_from(&sources[0], sources[0].variable == 0 ? x0 : x4);
    Value argument = read_from(&sources[1], x0);
    if (node->arity > REGISTER_ARGUMENTS)
        return function_apply_each(node->arity, argument, read_from(&sources[2], x1),
                                   read_from(&sources[3], x2), read_from(&sources[4], x3),
                                   function);
    for (size_t i = 1; i < node->arity; i++) {
        function = apply(function, argument);
        argument = read_from(&sources[1 + i], i == 1 ? x1 : i == 2 ? x2 : x3);
    }
    return apply(function, argument);
}

static Value decide(const Node *node, VARIABLES) {
    bool holds = is_true(jump(node + 1, PASS)) == node->expected;
    return jump(holds ? node->onward : node->link, PASS);
}

static Value open_frame(const Node *node, VARIABLES) {
    Value *frame = NEW_ARRAY(Value, node->number);
    frame[FIRST_SLOT] = x4;
    return jump(node + 1, x0, x1, x2, x3, (Value)frame);
}

static Combinator best_combinator(Node *node) {
    switch (node->family) {
    case FAMILY_PRIMITIVE:
    case FAMILY_COMBINE:
        return specialise_arithmetic(node);
    case FAMILY_BRANCH:
        return specialise_test(node);
    case FAMILY_CALL:
    case FAMILY_NEST:
        return specialise_call(node);
    case FAMILY_DECIDE:
        return decide;
    case FAMILY_FRAME:
        return open_frame;
    default:
        return specialise_move(node);
    }
}

const char *family_name(Family family) {
#define X(name) #name,
    static const char *const names[] = {FAMILIES(X)};
#undef X
    return names[family];
}

#ifdef VARELIM_COUNTING
static Value count_entry(const Node *node, VARIABLES) {
    node->tally->count++;
    return node->counted(node, PASS);
}
#endif

void node_specialise(Node *node) {
    Combinator best = best_combinator(node);
    node->run = best ? best : general_operation;
#ifdef VARELIM_COUNTING
    static Tally *tallies[FAMILY_CALL + 1];
    if (!tallies[node->family])
        tallies[node->family] = tally_named("entries", family_name(node->family));
    node->tally = tallies[node->family];
    node->counted = node->run;
    node->run = count_entry;
#endif
}
