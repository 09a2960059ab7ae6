// Quick paths: the common case of a hot row, for an evaluator or generated C to have in place.
//
//     QUICK(vector_length, HAS_KIND(a, &vector_kind), make_integer(...))
//
// defines quick_vector_length(&value, a, b, c, d), named after the row's `word`, which ignores the
// operands that the row lacks. It gives the row's value, or else does nothing and returns false;
// the row's body then does it all. So it never fails and calls nothing, not even the collector.
// A row needs none. One that has one is in the list for its arity, which variants/rows.h reads.
// Rows of one sort stay together there, since evaluators name them by ranges.
#pragma once

#include "core/library/data.h"
#include "core/library/floats.h"
#include "core/library/strings.h"
#include "core/library/vectors.h"

#define QUICK_OPERANDS                                                \
    Value a __attribute__((unused)), Value b __attribute__((unused)), \
        Value c __attribute__((unused)), Value d __attribute__((unused))

#define QUICK(word, is_common, value)                         \
    INLINE bool quick_##word(Value *result, QUICK_OPERANDS) { \
        if (UNLIKELY(!(is_common)))                           \
            return false;                                     \
        *result = (value);                                    \
        return true;                                          \
    }

// clang-format off
#define LAM_QUICK_1(X) X(is_cons) X(vector_length) X(string_length) X(to_float)
#define LAM_QUICK_2(X)                                                                \
    X(is_a) X(is_literal) X(sorts_before) X(field) X(new1) X(vector_get) X(string_get) \
    X(float_add) X(float_subtract) X(float_multiply) X(float_divide)                  \
    X(float_less) X(float_less_equal) X(float_greater) X(float_greater_equal) X(min) X(max)
#define LAM_QUICK_3(X) X(new2) X(vector_set)
#define LAM_QUICK_4(X) X(new3)
// clang-format on

// is_kind, expected to hold. Each test has its own hint, or gcc puts that case behind a jump.
#define HAS_KIND(value, kind) (LIKELY(is_object(value)) && LIKELY(object_kind(value) == (kind)))

// Allocation

#define GRANULES_OF(words) (((words) * sizeof(Value) + HEAP_GRANULE - 1) / HEAP_GRANULE)
#define HAS_FREE(words) LIKELY(heap_free_lists[GRANULES_OF(words)])

// heap_alloc without its call, and so without a frame: the list is known not to be empty. The
// caller overwrites the first word.
INLINE Value *take_free(size_t granules) {
    void **object = heap_free_lists[granules];
    COUNT_BY(bytes_allocated, granules * HEAP_GRANULE);
    heap_free_lists[granules] = *object;
    return (Value *)object;
}

// Numbers

INLINE bool are_integers(Value a, Value b) {
    return is_integer(a & b);
}

INLINE bool are_floats(Value a, Value b) {
    return HAS_KIND(a, &float_kind) && HAS_KIND(b, &float_kind);
}

INLINE Value take_float(double number) {
    Float *made = (Float *)take_free(GRANULES_OF(2));
    *made = (Float){&float_kind, number};
    return make_object(made);
}

#define QUICK_FLOAT(word, sign) \
    QUICK(word, are_floats(a, b) && HAS_FREE(2), take_float(as_float(a) sign as_float(b)))
#define QUICK_FLOAT_ORDER(word, sign) \
    QUICK(word, are_floats(a, b), make_boolean(as_float(a) sign as_float(b)))

QUICK_FLOAT(float_add, +)
QUICK_FLOAT(float_subtract, -)
QUICK_FLOAT(float_multiply, *)
QUICK_FLOAT(float_divide, /)
QUICK_FLOAT_ORDER(float_less, <)
QUICK_FLOAT_ORDER(float_less_equal, <=)
QUICK_FLOAT_ORDER(float_greater, >)
QUICK_FLOAT_ORDER(float_greater_equal, >=)
QUICK(to_float, is_integer(a) && HAS_FREE(2), take_float((double)as_integer(a)))

QUICK(min, are_integers(a, b), (int64_t)a < (int64_t)b ? a : b)
QUICK(max, are_integers(a, b), (int64_t)a < (int64_t)b ? b : a)

// Vectors and strings

#define AS(Type, value) ((Type *)as_object(value))

// Whether `sequence` is of `kind`, which C knows as `Type`, and has an item at `index`.
#define HAS_ITEM(Type, kind, sequence, index)                 \
    (HAS_KIND(sequence, kind) && LIKELY(is_integer(index)) && \
     LIKELY((size_t)as_integer(index) < AS(Type, sequence)->length))

QUICK(vector_length, HAS_KIND(a, &vector_kind), make_integer((int64_t)AS(Array, a)->length))
QUICK(vector_get, HAS_ITEM(Array, &vector_kind, a, b), AS(Array, a)->items[as_integer(b)])
QUICK(vector_set, HAS_ITEM(Array, &vector_kind, a, b), AS(Array, a)->items[as_integer(b)] = c)
QUICK(string_length, HAS_KIND(a, &string_kind), make_integer((int64_t)AS(String, a)->length))
QUICK(string_get, HAS_ITEM(String, &string_kind, a, b),
      make_integer(AS(String, a)->points[as_integer(b)]))

// Data and matching

INLINE bool is_tag_of_arity(Value tag, size_t arity) {
    return HAS_KIND(tag, &tag_kind) && LIKELY(AS(Tag, tag)->constructor->arity == arity);
}

INLINE Value take_data(size_t arity, QUICK_OPERANDS) {
    Data *data = (Data *)take_free(GRANULES_OF(1 + arity));
    data->constructor = AS(Tag, a)->constructor;
    data->fields[0] = b;
    if (arity > 1)
        data->fields[1] = c;
    if (arity > 2)
        data->fields[2] = d;
    return make_object(data);
}

QUICK(new1, is_tag_of_arity(a, 1) && HAS_FREE(2), take_data(1, a, b, c, d))
QUICK(new2, is_tag_of_arity(a, 2) && HAS_FREE(3), take_data(2, a, b, c, d))
QUICK(new3, is_tag_of_arity(a, 3) && HAS_FREE(4), take_data(3, a, b, c, d))
QUICK(field, is_data(b) && is_integer(a) && (size_t)as_integer(a) < AS(Data, b)->constructor->arity,
      AS(Data, b)->fields[as_integer(a)])
QUICK(is_a, HAS_KIND(a, &tag_kind), make_boolean(is_kind(b, &AS(Tag, a)->constructor->kind)))
QUICK(is_cons, true, make_boolean(is_pair(a)))
QUICK(is_literal, is_integer(a) || is_boolean(a) || a == VALUE_NIL, make_boolean(a == b))
QUICK(sorts_before, are_integers(a, b) || (is_kind(a, &tag_kind) && is_data(b)),
      make_boolean(is_integer(a)
                       ? (int64_t)a < (int64_t)b
                       : AS(Tag, a)->constructor->serial < AS(Data, b)->constructor->serial))
