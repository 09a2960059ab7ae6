// BRANCH: a test and the choice that it makes, in one combinator.
#include "variants/lifting/fused/family.h"

#define CHOOSE(holds) \
    if (holds)        \
        GO(node + 1); \
    GO(node->link)

// Name, the relation between integers.
#define RELATIONS(X, member)  \
    X(member, LESS, <)        \
    X(member, LESS_EQUAL, <=) \
    X(member, EQUAL, ==)      \
    X(member, UNEQUAL, !=)

#define ANY_PAIR(...) EACH_PLACE_1(EACH_SHAPE, __VA_ARGS__) EACH_PLACE_2(__VA_ARGS__, k)

#define DEFINE_RELATION(host, relation, a, b)       \
    COMBINATOR(BRANCH_##host##_##a##_##b) {         \
        int64_t left = (int64_t)READ(a, 0);         \
        int64_t right = (int64_t)READ(b, 1);        \
        REQUIRE(INTEGERS(a, b), general_operation); \
        CHOOSE(left relation right);                \
    }
#define LIST_RELATION(host, relation, a, b) \
    [HOST_##host - HOST_EQUAL][SHAPE_##a][SHAPE_##b] = BRANCH_##host##_##a##_##b,

// A constant is known to be an integer.
#define INTEGERS(a, b) \
    is_integer((Value)(SHAPE_##a == SHAPE_k ? right : SHAPE_##b == SHAPE_k ? left : left & right))

RELATIONS(ANY_PAIR, DEFINE_RELATION)
static const Combinator relations[HOST_LESS_EQUAL - HOST_EQUAL + 1][SHAPE_COUNT][SHAPE_COUNT] = {
    RELATIONS(ANY_PAIR, LIST_RELATION)};

#define IS_NIL(value) ((value) == VALUE_NIL)
#define IS_TRUE(value) ((value) == VALUE_TRUE)
#define IS_FALSE(value) ((value) == VALUE_FALSE)

// Name, whether it tests a list, its expected outcome, when it holds, when it does not.
#define PREDICATES(X, member)                       \
    X(member, EMPTY, true, true, IS_NIL, is_pair)   \
    X(member, PAIR, true, false, is_pair, IS_NIL)   \
    X(member, TRUE, false, true, IS_TRUE, IS_FALSE) \
    X(member, FALSE, false, false, IS_FALSE, IS_TRUE)

#define DEFINE_PREDICATE(name, of_list, expected, holds, fails, a) \
    COMBINATOR(BRANCH_##name##_##a) {                              \
        Value value = READ(a, 0);                                  \
        if (LIKELY(holds(value)))                                  \
            GO(node + 1);                                          \
        REQUIRE(fails(value), general_operation);                  \
        GO(node->link);                                            \
    }
#define LIST_PREDICATE(name, of_list, expected, holds, fails, a) \
    [of_list][expected][SHAPE_##a] = BRANCH_##name##_##a,

PREDICATES(EACH_PLACE_1, DEFINE_PREDICATE)
static const Combinator predicates[2][2][SHAPE_COUNT] = {PREDICATES(EACH_PLACE_1, LIST_PREDICATE)};

Combinator specialise_test(Node *node) {
    if (node->count == 1)
        return predicates[node->host == HOST_NULL][node->expected][place_source(node, 0, 0)];
    Comparison how = comparison_of(node->host);
    if (how.inverted == node->expected) { // not (a < b) is b <= a
        how.exchanged = !how.exchanged;
        how.host = how.host == HOST_LESS ? HOST_LESS_EQUAL : HOST_UNEQUAL;
    }
    Shape left = place_source(node, how.exchanged, 0);
    Shape right = place_source(node, !how.exchanged, 1);
    if ((left == SHAPE_k || right == SHAPE_k) && !is_integer(node->constant))
        return NULL;
    return relations[how.host - HOST_EQUAL][left][right];
}
