// The quick paths (core/library/quick.h) of Scheme's primitives.
#pragma once

#include "core/library/quick.h"
#include "core/library/scheme/values.h"

// clang-format off
#define SCHEME_QUICK_1(X)                                                                    \
    X(scm_truth) X(scm_not) X(scm_is_null) X(scm_is_pair) X(scm_is_symbol) X(scm_is_number)  \
    X(scm_is_zero) X(scm_car) X(scm_cdr) X(scm_caar) X(scm_cadr) X(scm_cdar) X(scm_cddr)     \
    X(scm_box) X(scm_unbox) X(scm_vector_is) X(scm_vector_length) X(scm_string_length)       \
    X(scm_callee0) X(scm_callee1) X(scm_callee2) X(scm_callee3) X(scm_callee4)
#define SCHEME_QUICK_2(X)                                                                    \
    X(scm_cons) X(scm_set_car) X(scm_set_cdr) X(scm_set_box) X(scm_eq) X(scm_eqv)            \
    X(scm_add) X(scm_subtract) X(scm_multiply) X(scm_divide) X(scm_quotient) X(scm_remainder) \
    X(scm_same_number) X(scm_less) X(scm_less_equal) X(scm_greater) X(scm_greater_equal)     \
    X(scm_char_equal) X(scm_vector_ref) X(scm_procedure) X(scm_defined)
#define SCHEME_QUICK_3(X) X(scm_vector_set) X(scm_record_ref)
#define SCHEME_QUICK_4(X) X(scm_record_set)
// clang-format on

// Tests

QUICK(scm_truth, true, make_boolean(a != VALUE_FALSE))
QUICK(scm_not, true, make_boolean(a == VALUE_FALSE))
QUICK(scm_is_null, true, make_boolean(a == VALUE_NIL))
QUICK(scm_is_pair, true, make_boolean(is_pair(a)))
QUICK(scm_is_symbol, true, make_boolean(is_kind(a, &symbol_kind)))
QUICK(scm_is_number, true, make_boolean(is_integer(a) || is_float(a)))
QUICK(scm_vector_is, true, make_boolean(is_vector(a)))
QUICK(scm_eq, true, make_boolean(a == b))
QUICK(scm_eqv, !is_float(a), make_boolean(a == b))
QUICK(scm_char_equal, HAS_KIND(a, &character_kind) && is_kind(b, &character_kind),
      make_boolean(a == b))

// Pairs, boxes, vectors and records

INLINE Value take_pair(Value head, Value tail) {
    Pair *pair = (Pair *)take_free(GRANULES_OF(2));
    *pair = (Pair){head, tail};
    return (Value)pair + TAG_PAIR;
}

INLINE Value take_box(Value contents) {
    Box *box = (Box *)take_free(GRANULES_OF(2));
    *box = (Box){&box_kind, contents};
    return make_object(box);
}

#define ASSIGNING(place, value) ((place) = (value), SCHEME_UNSPECIFIED)

QUICK(scm_cons, HAS_FREE(2), take_pair(a, b))
QUICK(scm_car, is_pair(a), car(a))
QUICK(scm_cdr, is_pair(a), cdr(a))
QUICK(scm_caar, is_pair(a) && is_pair(car(a)), car(car(a)))
QUICK(scm_cadr, is_pair(a) && is_pair(cdr(a)), car(cdr(a)))
QUICK(scm_cdar, is_pair(a) && is_pair(car(a)), cdr(car(a)))
QUICK(scm_cddr, is_pair(a) && is_pair(cdr(a)), cdr(cdr(a)))
QUICK(scm_set_car, is_pair(a), ASSIGNING(as_pair(a)->head, b))
QUICK(scm_set_cdr, is_pair(a), ASSIGNING(as_pair(a)->tail, b))

QUICK(scm_box, HAS_FREE(2), take_box(a))
QUICK(scm_unbox, HAS_KIND(a, &box_kind), AS(Box, a)->contents)
QUICK(scm_set_box, HAS_KIND(a, &box_kind), ASSIGNING(AS(Box, a)->contents, b))
QUICK(scm_defined, b != SCHEME_UNASSIGNED, b)

QUICK(scm_vector_length, is_vector(a), make_integer((int64_t)as_vector(a)->length))
QUICK(scm_vector_ref, HAS_ITEM(Array, &vector_kind, a, b), as_vector(a)->items[as_integer(b)])
QUICK(scm_vector_set, HAS_ITEM(Array, &vector_kind, a, b),
      ASSIGNING(as_vector(a)->items[as_integer(b)], c))
QUICK(scm_string_length, HAS_KIND(a, &scheme_string_kind),
      make_integer((int64_t)AS(SchemeString, a)->length))

INLINE bool has_record_field(Value field, Value type, Value record) {
    return HAS_KIND(field, &record_field_kind) && HAS_KIND(record, &record_kind) &&
           make_object(AS(Record, record)->type) == type;
}

QUICK(scm_record_ref, has_record_field(a, b, c),
      AS(Record, c)->fields[AS(RecordField, a)->position])
QUICK(scm_record_set, has_record_field(a, b, c),
      ASSIGNING(AS(Record, c)->fields[AS(RecordField, a)->position], d))

// Numbers: two fixnums, or two flonums

#define QUICK_ARITHMETIC(name, overflows, second)                  \
    INLINE bool quick_scm_##name(Value *result, QUICK_OPERANDS) {  \
        int64_t exact;                                             \
        if (UNLIKELY(!is_integer(a & b)))                          \
            return quick_float_##name(result, a, b, c, d);         \
        if (UNLIKELY(overflows((int64_t)(a - 1), second, &exact))) \
            return false;                                          \
        *result = (Value)exact + 1;                                \
        return true;                                               \
    }
QUICK_ARITHMETIC(add, __builtin_add_overflow, (int64_t)(b - 1))
QUICK_ARITHMETIC(subtract, __builtin_sub_overflow, (int64_t)(b - 1))
QUICK_ARITHMETIC(multiply, __builtin_mul_overflow, as_integer(b))
QUICK_FLOAT(scm_divide, /)
QUICK(scm_quotient, are_integers(a, b) && as_integer(b) > 0,
      make_integer(as_integer(a) / as_integer(b)))
QUICK(scm_remainder, are_integers(a, b) && as_integer(b) > 0,
      make_integer(as_integer(a) % as_integer(b)))

#define QUICK_ORDER(word, sign)                                                \
    QUICK(word, LIKELY(are_integers(a, b)) || are_floats(a, b),                \
          make_boolean(LIKELY(are_integers(a, b)) ? (int64_t)a sign(int64_t) b \
                                                  : as_float(a) sign as_float(b)))
QUICK_ORDER(scm_same_number, ==)
QUICK_ORDER(scm_less, <)
QUICK_ORDER(scm_less_equal, <=)
QUICK_ORDER(scm_greater, >)
QUICK_ORDER(scm_greater_equal, >=)
QUICK(scm_is_zero, is_integer(a), make_boolean(a == make_integer(0)))

// Procedures

INLINE bool takes_exactly(Value callee, size_t count) {
    return HAS_KIND(callee, &procedure_kind) &&
           LIKELY(AS(Procedure, callee)->formals->required == count) &&
           LIKELY(!AS(Procedure, callee)->formals->has_rest);
}

INLINE Value take_procedure(Value formals, Value function) {
    Procedure *procedure = (Procedure *)take_free(GRANULES_OF(4));
    *procedure = (Procedure){&procedure_kind, function, as_object(formals), NULL};
    return make_object(procedure);
}

QUICK(scm_procedure, HAS_KIND(a, &formals_kind) && HAS_FREE(4), take_procedure(a, b))
QUICK(scm_callee0, takes_exactly(a, 0), AS(Procedure, a)->function)
QUICK(scm_callee1, takes_exactly(a, 1), AS(Procedure, a)->function)
QUICK(scm_callee2, takes_exactly(a, 2), AS(Procedure, a)->function)
QUICK(scm_callee3, takes_exactly(a, 3), AS(Procedure, a)->function)
QUICK(scm_callee4, takes_exactly(a, 4), AS(Procedure, a)->function)
