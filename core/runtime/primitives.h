// The first-order host functions, applied to all their operands. These definitions are the only
// ones: the curried closures of host.c and every evaluator that inlines an operation use them.
#pragma once

#include "core/runtime/apply.h"

INLINE void require_integers(const char *operation, Value left, Value right) {
    if (UNLIKELY(!is_integer(left & right)))
        error_integers(operation, left, right);
}

// Arithmetic works on the tagged words, where overflow of 63 bits is overflow of the machine word.
INLINE Value primitive_add(Value left, Value right) {
    require_integers("+", left, right);
    int64_t sum;
    if (UNLIKELY(__builtin_add_overflow((int64_t)left, (int64_t)(right - 1), &sum)))
        error_overflow("+");
    return (Value)sum;
}

INLINE Value primitive_subtract(Value left, Value right) {
    require_integers("-", left, right);
    int64_t difference;
    if (UNLIKELY(__builtin_sub_overflow((int64_t)left, (int64_t)(right - 1), &difference)))
        error_overflow("-");
    return (Value)difference;
}

INLINE Value primitive_multiply(Value left, Value right) {
    require_integers("*", left, right);
    int64_t product;
    if (UNLIKELY(__builtin_mul_overflow(as_integer(left), (int64_t)(right - 1), &product)))
        error_overflow("*");
    return (Value)product + 1;
}

INLINE Value primitive_divide(Value left, Value right) {
    require_integers("/", left, right);
    if (UNLIKELY(right == make_integer(0)))
        error_division("/");
    int64_t quotient = as_integer(left) / as_integer(right);
    if (UNLIKELY(quotient > INTEGER_MAX))
        error_overflow("/");
    return make_integer(quotient);
}

INLINE Value primitive_remainder(Value left, Value right) {
    require_integers("%", left, right);
    if (UNLIKELY(right == make_integer(0)))
        error_division("%");
    return make_integer(as_integer(left) % as_integer(right));
}

#define DEFINE_ORDERING(name, operator)                             \
    INLINE Value primitive_##name(Value left, Value right) {        \
        require_integers(#operator, left, right);                   \
        return make_boolean((int64_t)left operator(int64_t) right); \
    }
DEFINE_ORDERING(less, <)
DEFINE_ORDERING(less_equal, <=)
DEFINE_ORDERING(greater, >)
DEFINE_ORDERING(greater_equal, >=)
#undef DEFINE_ORDERING

// Two integers, two booleans, two lists item by item, or two objects as their kind says. Anything
// else is a type error.
bool values_equal(const char *operation, Value left, Value right);

INLINE Value primitive_equal(Value left, Value right) {
    if (LIKELY(is_integer(left & right)))
        return make_boolean(left == right);
    return make_boolean(values_equal("==", left, right));
}

INLINE Value primitive_unequal(Value left, Value right) {
    if (LIKELY(is_integer(left & right)))
        return make_boolean(left != right);
    return make_boolean(!values_equal("!=", left, right));
}

INLINE Value primitive_not(Value value) {
    if (UNLIKELY(!is_boolean(value)))
        error_type("not", "a boolean", value);
    return value ^ (VALUE_TRUE ^ VALUE_FALSE);
}

INLINE Value primitive_cons(Value head, Value tail) {
    if (UNLIKELY(!is_list(tail)))
        error_type("cons", "a list", tail);
    return make_pair(head, tail);
}

INLINE Value primitive_head(Value list) {
    if (UNLIKELY(!is_pair(list)))
        error_not_pair("head", list);
    return as_pair(list)->head;
}

INLINE Value primitive_tail(Value list) {
    if (UNLIKELY(!is_pair(list)))
        error_not_pair("tail", list);
    return as_pair(list)->tail;
}

INLINE Value primitive_null(Value list) {
    if (list == VALUE_NIL)
        return VALUE_TRUE;
    if (UNLIKELY(!is_pair(list)))
        error_type("null", "a list", list);
    return VALUE_FALSE;
}

Value primitive_print(Value value);

// Where `print` writes, and every other function that has standard output.
void output_write(const Text *text);

// Sends what `print` writes to `capture`, or to standard output if that is NULL. Returns the
// previous destination.
Text *output_redirect(Text *capture);
