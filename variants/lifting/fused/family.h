// The notation in which families of combinators are defined.
//
// A family is one definition and a list of the choices that it is specialised for. The list is
// expanded twice: to a function for each member, and to a table that is indexed by the choices.
// A macro cannot expand itself, so a list that is nested in itself has a copy for each level.
#pragma once

#include "core/runtime/primitives.h"
#include "variants/lifting/fused/node.h"

// The shape of an operand: a variable, the node's constant, or a field of a variable.
typedef enum {
    SHAPE_x0,
    SHAPE_x1,
    SHAPE_x2,
    SHAPE_x3,
    SHAPE_x4,
    SHAPE_k,
    SHAPE_f0,
    SHAPE_f1,
    SHAPE_f2,
    SHAPE_f3,
    SHAPE_f4,
    SHAPE_OTHER, // which no family has, so that its entries are NULL
    SHAPE_COUNT,
} Shape;

enum { SHAPE_result = RETURN, DESTINATION_COUNT };

// clang-format off
#define EACH_VARIABLE_1(X, ...) \
    X(__VA_ARGS__, x0) X(__VA_ARGS__, x1) X(__VA_ARGS__, x2) X(__VA_ARGS__, x3) X(__VA_ARGS__, x4)
#define EACH_VARIABLE_2(X, ...) \
    X(__VA_ARGS__, x0) X(__VA_ARGS__, x1) X(__VA_ARGS__, x2) X(__VA_ARGS__, x3) X(__VA_ARGS__, x4)
#define EACH_VARIABLE_3(X, ...) \
    X(__VA_ARGS__, x0) X(__VA_ARGS__, x1) X(__VA_ARGS__, x2) X(__VA_ARGS__, x3) X(__VA_ARGS__, x4)
#define EACH_FIELD_1(X, ...) \
    X(__VA_ARGS__, f0) X(__VA_ARGS__, f1) X(__VA_ARGS__, f2) X(__VA_ARGS__, f3) X(__VA_ARGS__, f4)
#define EACH_FIELD_2(X, ...) \
    X(__VA_ARGS__, f0) X(__VA_ARGS__, f1) X(__VA_ARGS__, f2) X(__VA_ARGS__, f3) X(__VA_ARGS__, f4)

#define EACH_DESTINATION(X, ...) EACH_VARIABLE_3(X, __VA_ARGS__) X(__VA_ARGS__, result)
#define EACH_PLACE_1(X, ...) EACH_VARIABLE_1(X, __VA_ARGS__) EACH_FIELD_1(X, __VA_ARGS__)
#define EACH_PLACE_2(X, ...) EACH_VARIABLE_2(X, __VA_ARGS__) EACH_FIELD_2(X, __VA_ARGS__)
#define EACH_SHAPE(X, ...) EACH_PLACE_2(X, __VA_ARGS__) X(__VA_ARGS__, k)

// Two operands, each a variable or (one of them) the constant.
#define EACH_PLAIN_PAIR(X, ...) \
    EACH_VARIABLE_1(PLAIN_PAIRS_FROM, X, __VA_ARGS__) EACH_VARIABLE_2(X, __VA_ARGS__, k)
#define PLAIN_PAIRS_FROM(X, ...) EACH_VARIABLE_2(X, __VA_ARGS__) X(__VA_ARGS__, k)
// clang-format on

// `side` is the position of the operand, and so of its offset in the node.
#define READ(shape, side) READ_##shape(side)
#define READ_x0(side) (x0)
#define READ_x1(side) (x1)
#define READ_x2(side) (x2)
#define READ_x3(side) (x3)
#define READ_x4(side) (x4)
#define READ_k(side) node->constant
#define READ_f0(side) (*field_at(x0, node->offsets[side]))
#define READ_f1(side) (*field_at(x1, node->offsets[side]))
#define READ_f2(side) (*field_at(x2, node->offsets[side]))
#define READ_f3(side) (*field_at(x3, node->offsets[side]))
#define READ_f4(side) (*field_at(x4, node->offsets[side]))

// Macros, not inline functions: thousands of expansions compile faster so.
#define GO(next) return (next)->run((next), PASS)
#define DELIVER(destination, value)             \
    do {                                        \
        MAYBE_UNUSED Value result;              \
        (destination) = (value);                \
        if ((int)SHAPE_##destination == RETURN) \
            return (destination);               \
        GO(node + 1);                           \
    } while (0)

// Leaves the node to `general` unless the common case holds.
#define REQUIRE(condition, general) \
    if (UNLIKELY(!(condition)))     \
    return general(node, PASS)

#define MAYBE_UNUSED __attribute__((unused))
#define COMBINATOR(name)                                                                           \
    static Value name(MAYBE_UNUSED const Node *node, MAYBE_UNUSED Value x0, MAYBE_UNUSED Value x1, \
                      MAYBE_UNUSED Value x2, MAYBE_UNUSED Value x3, MAYBE_UNUSED Value x4)

// The free list for objects of `bytes`, which must not be more than the largest that has one.
#define FREE_LIST(bytes) heap_free_lists[((bytes) + HEAP_GRANULE - 1) / HEAP_GRANULE]

// heap_alloc without its call, and so without a frame: the list is known not to be empty. The
// caller overwrites the first word.
INLINE void *take_free(size_t bytes) {
    void **object = FREE_LIST(bytes);
    COUNT_BY(bytes_allocated, (bytes + HEAP_GRANULE - 1) / HEAP_GRANULE * HEAP_GRANULE);
    FREE_LIST(bytes) = *object;
    return object;
}

// The shape of the source at `position`, after storing what READ(shape, side) needs in the node.
static inline Shape place_source(Node *node, size_t position, size_t side) {
    Source source = node->sources[position];
    if (source.kind == OPERAND_CONSTANT) {
        node->constant = source.constant;
        return SHAPE_k;
    }
    if (source.slot)
        return SHAPE_OTHER;
    if (source.kind == OPERAND_VARIABLE)
        return SHAPE_x0 + source.variable;
    node->offsets[side] = source.offset;
    return SHAPE_f0 + source.variable;
}

typedef struct {
    HostId host;
    bool exchanged;
    bool inverted;
} Comparison;

// On integers, every comparison is < or == with its operands exchanged or its result inverted.
static inline Comparison comparison_of(HostId host) {
    switch (host) {
    case HOST_UNEQUAL:
        return (Comparison){HOST_EQUAL, .inverted = true};
    case HOST_LESS_EQUAL:
        return (Comparison){HOST_LESS, .exchanged = true, .inverted = true};
    case HOST_GREATER:
        return (Comparison){HOST_LESS, .exchanged = true};
    case HOST_GREATER_EQUAL:
        return (Comparison){HOST_LESS, .inverted = true};
    default:
        return (Comparison){host};
    }
}
