// What the members of families.table are written with, and the keys by which they are chosen.
#pragma once

#include "core/runtime/primitives.h"
#include "variants/lifting/fused/node.h"

// The form of an operand. That of variable i is i, and that of a field of it FORM_FIELD + i.
typedef enum {
    FORM_CONSTANT = REGISTER_COUNT,
    FORM_FIELD,
    FORM_OTHER = FORM_FIELD + REGISTER_COUNT, // which no family has
} Form;

// How a CALL makes an argument from the variable in whose place it goes.
typedef enum { STEP_SAME, STEP_SUM, STEP_FIELD } Step;

// Where a CALL finds its function.
typedef enum { CALLEE_DIRECT, CALLEE_REFERENCE, CALLEE_X0, CALLEE_X4, CALLEE_FIELD } Callee;

// What a BRANCH on one operand expects it to be.
typedef enum { EXPECT_FALSE, EXPECT_TRUE, EXPECT_PAIR, EXPECT_EMPTY } UnaryTest;

// Macros, not inline functions: thousands of expansions compile faster so.
#define GO(next) return (next)->run((next), PASS)

// Leaves the node to `general` unless the common case holds.
#define REQUIRE(condition, general) \
    if (UNLIKELY(!(condition)))     \
    return general(node, PASS)

// Whether `variable` is an integer and the sum, which goes to `*sum`, is one too.
#define ADDS(variable, offset, sum) \
    (is_integer(variable) && !__builtin_add_overflow((int64_t)(variable), (int64_t)(offset), sum))

// A comparison as a value. The offset at INVERSION turns it into its opposite, or is 0.
enum { INVERSION = 2 };
#define COMPARE_EQUAL(a, b) (make_boolean((a) == (b)) ^ node->offsets[INVERSION])
#define COMPARE_LESS(a, b) (make_boolean((int64_t)(a) < (int64_t)(b)) ^ node->offsets[INVERSION])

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

INLINE Value fast_cons(Value head, Value tail) {
    Pair *pair = take_free(sizeof *pair);
    *pair = (Pair){head, tail};
    return (Value)pair + TAG_PAIR;
}

INLINE size_t closure_bytes(size_t count) {
    return sizeof(FlatClosure) + count * sizeof(Value);
}

INLINE Value close_over(const Node *node, size_t count, VARIABLES) {
    // The variables, where an origin can index them. Not on the stack: that would cost the tail
    // call its jump under AddressSanitizer.
    static Value indexed[REGISTER_COUNT];
    indexed[0] = x0;
    indexed[1] = x1;
    indexed[2] = x2;
    indexed[3] = x3;
    indexed[4] = x4;
    FlatClosure *closure = take_free(closure_bytes(count));
    closure->code = node->code;
    closure->body = node->link;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        const OperandOrigin *origin = &node->origins[i];
        Value variable = indexed[origin->variable];
        closure->captured[i] =
            origin->kind == OPERAND_FIELD ? *field_at(variable, origin->offset) : variable;
    }
    return (Value)closure;
}
