// What the members of families.table are written with, and the keys by which they are chosen.
#pragma once

#include "core/base/counts.h"

// One object of such a part serves both executables. With a member that counts, it does not link.
#ifdef UNCOUNTED_PART
#undef COUNT_BY
#define COUNT_BY(field, amount) this_member_belongs_in_the_part_allocating()
void this_member_belongs_in_the_part_allocating(void);
#endif

#include "variants/lifting/fused/node.h"
#include "variants/lifting/lifted/lists.h"
#include "variants/rows.h"

// The form of an operand. That of variable i is i, and that of a field of it FORM_FIELD + i.
typedef enum {
    FORM_CONSTANT = REGISTER_COUNT,
    FORM_FIELD,
    FORM_SUM = FORM_FIELD + REGISTER_COUNT, // + i: variable i plus a constant
    FORM_OTHER = FORM_SUM + REGISTER_COUNT, // which no family has
} Form;

// How a CALL makes an argument from the variable in whose place it goes.
typedef enum { STEP_SAME, STEP_SUM, STEP_FIELD } Step;

// Where a CALL finds its function. For variable i that is i.
typedef enum {
    CALLEE_DIRECT = REGISTER_COUNT,
    CALLEE_REFERENCE,
    CALLEE_FIELD, // of x4
    CALLEE_OTHER,
} Callee;

// What a BRANCH on one operand expects it to be.
typedef enum { EXPECT_FALSE, EXPECT_TRUE, EXPECT_PAIR, EXPECT_EMPTY } UnaryTest;

// What a BRANCH on a row asks of one operand. The constant of the node is a value or a Kind.
typedef enum { ASK_SAME, ASK_PAIR, ASK_KIND } Question;

// Macros, not inline functions: thousands of expansions compile faster so.
// Where the compiler cannot see how the node was found, it jumps through it and makes no copy.
#define GO(next)                          \
    do {                                  \
        const Node *onward = (next);      \
        __asm__("" : "+r"(onward));       \
        return onward->run(onward, PASS); \
    } while (0)

// `apply`, for a value that is known to be a function and an application that has been counted.
#define ENTER(function, argument) as_closure(function)->code(function, argument)

// Leaves the node to `general` unless the common case holds.
#define REQUIRE(condition, general) \
    if (UNLIKELY(!(condition)))     \
    return general(node, PASS)

// Whether `variable` is an integer and the sum, which goes to `*sum`, is one too.
#define ADDS(variable, offset, sum)  \
    (LIKELY(is_integer(variable)) && \
     LIKELY(!__builtin_add_overflow((int64_t)(variable), (int64_t)(offset), sum)))

// Whether a and b are integers on which an operation does not overflow. It leaves `exact`.
#define FITS(operation, left, right) \
    (LIKELY(is_integer(a & b)) &&    \
     LIKELY(!__builtin_##operation##_overflow((int64_t)(left), (int64_t)(right), &exact)))
#define DIVIDES(a, b) (LIKELY(is_integer((a) & (b))) && LIKELY((b) != make_integer(0)))
#define REMAINDER(a, b) (make_integer(as_integer(a) % as_integer(b)))

// Defines `value` by a quick path. The bytes at PLACES say which variable each operand is, or that
// it is the constant: so a row needs no member for each.
enum { PLACES = 3 };
#define QUICKLY(path, general)                                                                \
    const Value held[] = {PASS, node->constant};                                              \
    const uint8_t *places = (const uint8_t *)&node->offsets[PLACES];                          \
    Value value;                                                                              \
    REQUIRE(path(&value, held[places[0]], held[places[1]], held[places[2]], held[places[3]]), \
            general)

// Goes on with `value` wherever the node wants it.
#define DELIVER(value)                                                                            \
    if (node->kind == NODE_BRANCH)                                                                \
        GO(is_true(value) == node->expected ? node + 1 : node->link);                             \
    size_t to = node->destination;                                                                \
    if (to == RETURN)                                                                             \
        return value;                                                                             \
    return jump(node + 1, to == 0 ? (value) : x0, to == 1 ? (value) : x1, to == 2 ? (value) : x2, \
                to == 3 ? (value) : x3, to == 4 ? (value) : x4)

// Goes on to the next node if two integers stand in the relation `sign`.
#define RELATE(left, sign, right, left_fixed, right_fixed)                                         \
    int64_t a = (int64_t)(left), b = (int64_t)(right);                                             \
    REQUIRE(is_integer((Value)((left_fixed) ? b : (right_fixed) ? a : a & b)), general_operation); \
    if (LIKELY(a sign b))                                                                          \
    GO(node + 1)

// A BRANCH that expects a pair, in a member that goes on to do the work of the next node.
#define PASS_IF_PAIR(list)                               \
    if (UNLIKELY(!is_pair(list))) {                      \
        REQUIRE((list) == VALUE_NIL, general_operation); \
        GO(node->link);                                  \
    }                                                    \
    node++

// Makes the variable `last` the next pair of the list that is being filled.
#define APPEND_TO(last, head)                           \
    Value count = list_next_count(as_pair(last)->tail); \
    REQUIRE(FREE_PAIRS, general_operation);             \
    REQUIRE(!list_is_due(count), general_operation);    \
    (last) = list_take_pair(last, head, count)

// A comparison as a value. The offset at INVERSION turns it into its opposite, or is 0.
enum { INVERSION = 2 };
#define COMPARE_EQUAL(a, b) (make_boolean((a) == (b)) ^ node->offsets[INVERSION])
#define COMPARE_LESS(a, b) (make_boolean((int64_t)(a) < (int64_t)(b)) ^ node->offsets[INVERSION])

// Division by the constant at DIVISOR, from 2 to INT32_MAX, with `constant` its reciprocal rounded
// up to 64 bits. That is exact for a dividend from 0 to UINT32_MAX (Lemire, Kaser and Kurz, "Faster
// remainder by direct computation").
enum { DIVISOR = 1 };

INLINE int64_t quotient_by_constant(const Node *node, int64_t dividend) {
    if (UNLIKELY((uint64_t)dividend > UINT32_MAX))
        return dividend / node->offsets[DIVISOR];
    return (int64_t)((unsigned __int128)node->constant * (uint64_t)dividend >> 64);
}

INLINE int64_t remainder_by_constant(const Node *node, int64_t dividend) {
    return dividend - quotient_by_constant(node, dividend) * node->offsets[DIVISOR];
}

// Every variable is stored, which is cheaper than asking. Those that are not captured go to the
// first word, before the code does.
INLINE Value close_over(const Node *node, size_t field_count, VARIABLES) {
    const Captures *captures = &node->captures;
    Value *words = take_free(captures->granules);
    words[captures->of_variable[0]] = x0;
    words[captures->of_variable[1]] = x1;
    words[captures->of_variable[2]] = x2;
    words[captures->of_variable[3]] = x3;
    words[captures->of_variable[4]] = x4;
#pragma GCC unroll 5
    for (size_t i = 0; i < field_count; i++)
        words[captures->of_field[i]] = ((const Value *)x4)[captures->fields[i]];
    *(FlatClosure *)words = (FlatClosure){node->code, node->link};
    return (Value)words;
}
