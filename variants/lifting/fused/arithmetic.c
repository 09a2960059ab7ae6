// PRIMITIVE and COMBINE: the operations that make a value.
#include "variants/lifting/fused/family.h"

// When an operation needs nothing of general_operation.
#define ACCEPTS_INTEGERS(a, b) is_integer((a) & (b))
#define ACCEPTS_LIST(a, b) (is_list(b) && FREE_LIST(sizeof(Pair)))

INLINE Value fast_cons(Value head, Value tail) {
    Pair *pair = take_free(sizeof *pair);
    *pair = (Pair){head, tail};
    return (Value)pair + TAG_PAIR;
}

// See comparison_of.
enum { INVERSION = 2 };
#define compare_less(a, b) (make_boolean((int64_t)(a) < (int64_t)(b)) ^ node->offsets[INVERSION])
#define compare_equal(a, b) (make_boolean((a) == (b)) ^ node->offsets[INVERSION])

#define BINARY_OPERATIONS(X, member)                            \
    X(member, ADD, ACCEPTS_INTEGERS, primitive_add)             \
    X(member, SUBTRACT, ACCEPTS_INTEGERS, primitive_subtract)   \
    X(member, MULTIPLY, ACCEPTS_INTEGERS, primitive_multiply)   \
    X(member, DIVIDE, ACCEPTS_INTEGERS, primitive_divide)       \
    X(member, REMAINDER, ACCEPTS_INTEGERS, primitive_remainder) \
    X(member, CONS, ACCEPTS_LIST, fast_cons)                    \
    X(member, LESS, ACCEPTS_INTEGERS, compare_less)             \
    X(member, EQUAL, ACCEPTS_INTEGERS, compare_equal)

#define BINARY_TO(...) EACH_DESTINATION(EACH_PLAIN_PAIR, __VA_ARGS__)
#define BINARY_FAMILY(member) BINARY_OPERATIONS(BINARY_TO, member)

#define DEFINE_BINARY(host, accepts, compute, to, a, b)              \
    COMBINATOR(host##_##to##_##a##_##b) {                            \
        REQUIRE(accepts(READ(a, 0), READ(b, 1)), general_operation); \
        DELIVER(to, compute(READ(a, 0), READ(b, 1)));                \
    }
#define LIST_BINARY(host, accepts, compute, to, a, b) \
    [HOST_##host - HOST_ADD][SHAPE_##to][SHAPE_##a][SHAPE_##b] = host##_##to##_##a##_##b,

BINARY_FAMILY(DEFINE_BINARY)
static const Combinator binary[HOST_CONS - HOST_ADD + 1][DESTINATION_COUNT][SHAPE_k + 1]
                              [SHAPE_k + 1] = {BINARY_FAMILY(LIST_BINARY)};

// `print` is left to the general combinator.
#define UNARY_OPERATIONS(X, member) \
    X(member, NOT, primitive_not)   \
    X(member, HEAD, primitive_head) \
    X(member, TAIL, primitive_tail) \
    X(member, NULL_LIST, primitive_null)

#define UNARY_TO(...) EACH_DESTINATION(EACH_VARIABLE_1, __VA_ARGS__)
#define UNARY_FAMILY(member) UNARY_OPERATIONS(UNARY_TO, member)
#define HOST_NULL_LIST HOST_NULL // NULL itself would expand on its way through the lists

#define DEFINE_UNARY(host, compute, to, a) \
    COMBINATOR(host##_##to##_##a) {        \
        DELIVER(to, compute(READ(a, 0)));  \
    }
#define LIST_UNARY(host, compute, to, a) [HOST_##host][SHAPE_##to][SHAPE_##a] = host##_##to##_##a,

UNARY_FAMILY(DEFINE_UNARY)
static const Combinator unary[HOST_ADD][DESTINATION_COUNT][SHAPE_COUNT] = {
    UNARY_FAMILY(LIST_UNARY)};

// COMBINE op a k xs = op a (k xs)
#define COMBINE_OPERATIONS(X, member)         \
    X(member, ADD, primitive_add)             \
    X(member, SUBTRACT, primitive_subtract)   \
    X(member, MULTIPLY, primitive_multiply)   \
    X(member, DIVIDE, primitive_divide)       \
    X(member, REMAINDER, primitive_remainder) \
    X(member, CONS, primitive_cons)

#define DEFINE_COMBINE(host, compute, a)                   \
    COMBINATOR(COMBINE_##host##_##a) {                     \
        Value left = READ(a, 0);                           \
        return compute(left, node[1].run(node + 1, PASS)); \
    }
#define LIST_COMBINE(host, compute, a) [HOST_##host - HOST_ADD][SHAPE_##a] = COMBINE_##host##_##a,

COMBINE_OPERATIONS(EACH_SHAPE, DEFINE_COMBINE)
static const Combinator combine[HOST_CONS - HOST_ADD + 1][SHAPE_COUNT] = {
    COMBINE_OPERATIONS(EACH_SHAPE, LIST_COMBINE)};

Combinator specialise_arithmetic(Node *node) {
    if (node->family == FAMILY_COMBINE)
        return combine[node->host - HOST_ADD][place_source(node, 0, 0)];
    if (node->count == 1)
        return unary[node->host][node->destination][place_source(node, 0, 0)];
    Comparison how = comparison_of(node->host);
    Shape left = place_source(node, how.exchanged, 0);
    Shape right = place_source(node, !how.exchanged, 1);
    node->offsets[INVERSION] = how.inverted ? VALUE_TRUE ^ VALUE_FALSE : 0;
    if (left > SHAPE_k || right > SHAPE_k)
        return NULL;
    return binary[how.host - HOST_ADD][node->destination][left][right];
}
