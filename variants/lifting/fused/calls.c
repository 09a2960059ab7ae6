// CALL, which jumps to a function's body, and NEST, which waits for a value.
#include "variants/lifting/fused/family.h"

// A CALL first checks everything: the function's arity, and the type and range of each sum. Only
// then does it change a variable, so general_call can still do it all in the order of the source.
typedef enum { STEP_same, STEP_sum, STEP_field, STEP_COUNT } Step;

// clang-format off
#define EACH_STEP_0(X, ...) X(__VA_ARGS__, same) X(__VA_ARGS__, sum) X(__VA_ARGS__, field)
#define EACH_STEP_1(X, ...) X(__VA_ARGS__, same) X(__VA_ARGS__, sum) X(__VA_ARGS__, field)
#define EACH_STEP_2(X, ...) X(__VA_ARGS__, same) X(__VA_ARGS__, sum) X(__VA_ARGS__, field)
#define EACH_STEP_3(X, ...) X(__VA_ARGS__, same) X(__VA_ARGS__, sum) X(__VA_ARGS__, field)
// clang-format on

#define TAKE_same(i) Value a##i = x##i
#define TAKE_field(i) Value a##i = READ_f##i(i)
#define TAKE_sum(i)                                                                       \
    int64_t a##i;                                                                         \
    REQUIRE(is_integer(x##i) &&                                                           \
                !__builtin_add_overflow((int64_t)x##i, (int64_t)node->offsets[i], &a##i), \
            general_call)

// Where the function is: known at load time, in a reference, in x0 or x4, or in a field of x4.
#define CALLEES(X, ...)       \
    X(__VA_ARGS__, direct)    \
    X(__VA_ARGS__, reference) \
    X(__VA_ARGS__, x0)        \
    X(__VA_ARGS__, x4)        \
    X(__VA_ARGS__, f4)

#define X(prefix, name) prefix##name,
typedef enum { CALLEES(X, CALLEE_) CALLEE_COUNT } Callee;
#undef X

#define FIND(closure)                                           \
    Value function = (closure);                                 \
    REQUIRE(is_closure_of(function, node->code), general_call); \
    const Node *body = function_body(function)
#define FIND_direct      \
    Value function = x4; \
    const Node *body = node->link
#define FIND_reference FIND(node->cell->value)
#define FIND_x0 FIND(x0)
#define FIND_x4 FIND(x4)
#define FIND_f4 FIND(*field_at(x4, node->callee_offset))

#define CALL_FAMILY(member) \
    CALLEES(EACH_STEP_0, EACH_STEP_1, EACH_STEP_2, EACH_STEP_3, member, CALL)

#define DEFINE_CALL(family, callee, s0, s1, s2, s3)                                   \
    COMBINATOR(family##_##callee##_##s0##_##s1##_##s2##_##s3) {                       \
        FIND_##callee;                                                                \
        TAKE_##s0(0);                                                                 \
        TAKE_##s1(1);                                                                 \
        TAKE_##s2(2);                                                                 \
        TAKE_##s3(3);                                                                 \
        COUNT_BY(applications, node->arity);                                          \
        return body->run(body, (Value)a0, (Value)a1, (Value)a2, (Value)a3, function); \
    }
#define LIST_CALL(family, callee, s0, s1, s2, s3)                   \
    [CALLEE_##callee][STEP_##s0][STEP_##s1][STEP_##s2][STEP_##s3] = \
        family##_##callee##_##s0##_##s1##_##s2##_##s3,

CALL_FAMILY(DEFINE_CALL)
static const Combinator calls[CALLEE_COUNT][STEP_COUNT][STEP_COUNT][STEP_COUNT][STEP_COUNT] = {
    CALL_FAMILY(LIST_CALL)};

// NEST has a member for each destination and each set of variables that it keeps.
// clang-format off
#define EACH_BIT_0(X, ...) X(__VA_ARGS__, 0) X(__VA_ARGS__, 1)
#define EACH_BIT_1(X, ...) X(__VA_ARGS__, 0) X(__VA_ARGS__, 1)
#define EACH_BIT_2(X, ...) X(__VA_ARGS__, 0) X(__VA_ARGS__, 1)
#define EACH_BIT_3(X, ...) X(__VA_ARGS__, 0) X(__VA_ARGS__, 1)
#define EACH_BIT_4(X, ...) X(__VA_ARGS__, 0) X(__VA_ARGS__, 1)
// clang-format on

#define NEST_FAMILY(member) \
    EACH_VARIABLE_1(EACH_BIT_0, EACH_BIT_1, EACH_BIT_2, EACH_BIT_3, EACH_BIT_4, member, NEST)

#define AFTER(i, kept, to) (SHAPE_##to == (i) ? value : (kept) ? x##i : unused())
#define DEFINE_NEST(family, to, k0, k1, k2, k3, k4)                                              \
    COMBINATOR(family##_##to##_##k0##k1##k2##k3##k4) {                                           \
        Value value = node[1].run(node + 1, PASS);                                               \
        return node->link->run(node->link, AFTER(0, k0, to), AFTER(1, k1, to), AFTER(2, k2, to), \
                               AFTER(3, k3, to), AFTER(4, k4, to));                              \
    }
#define LIST_NEST(family, to, k0, k1, k2, k3, k4)                        \
    [SHAPE_##to][(k0) | (k1) << 1 | (k2) << 2 | (k3) << 3 | (k4) << 4] = \
        family##_##to##_##k0##k1##k2##k3##k4,

NEST_FAMILY(DEFINE_NEST)
static const Combinator nests[REGISTER_COUNT][1 << REGISTER_COUNT] = {NEST_FAMILY(LIST_NEST)};

static Step place_argument(Node *node, size_t position) {
    if (1 + position >= node->count)
        return STEP_same;
    Source source = node->sources[1 + position];
    switch (source.kind) {
    case OPERAND_FIELD:
        node->offsets[position] = source.offset;
        return STEP_field;
    case OPERAND_PLUS:
    case OPERAND_MINUS:
        // The difference between two tagged integers is twice that between the integers.
        node->offsets[position] = source.offset * (source.kind == OPERAND_PLUS ? 2 : -2);
        return STEP_sum;
    default:
        return STEP_same;
    }
}

static Callee place_callee(Node *node) {
    Source source = node->sources[0];
    if (node->is_direct)
        return CALLEE_direct;
    node->code = function_codes[node->arity];
    if (source.kind == OPERAND_REFERENCE) {
        node->cell = source.reference;
        return CALLEE_reference;
    }
    if (source.kind == OPERAND_FIELD) {
        node->callee_offset = source.offset;
        return CALLEE_f4;
    }
    return source.variable == 0 ? CALLEE_x0 : CALLEE_x4;
}

Combinator specialise_call(Node *node) {
    if (node->family == FAMILY_NEST)
        return nests[node->destination][node->kept];
    return calls[place_callee(node)][place_argument(node, 0)][place_argument(node, 1)]
                [place_argument(node, 2)][place_argument(node, 3)];
}
