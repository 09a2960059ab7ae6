#include "core/library/scheme/pairs.h"

#include <math.h>
#include <string.h>

#include "core/library/scheme/primitive.h"
#include "core/support/map.h"

TEST(truth, "%truth", value != VALUE_FALSE)
TEST(not, "not", value == VALUE_FALSE)
TEST(is_boolean, "boolean?", is_boolean(value))
TEST(is_null, "null?", value == VALUE_NIL)
TEST(is_pair, "pair?", is_pair(value))
TEST(is_symbol, "symbol?", is_kind(value, &symbol_kind))

PRIMITIVE(cons, "cons", 2, HOST_STATEFUL) {
    return make_pair(operands[0], operands[1]);
}

PRIMITIVE(car, "car", 1, HOST_STATEFUL) {
    return need_pair(host, operands[0])->head;
}

PRIMITIVE(cdr, "cdr", 1, HOST_STATEFUL) {
    return need_pair(host, operands[0])->tail;
}

#define TWO_STEPS(name, outer, inner)                                               \
    PRIMITIVE(name, #name, 1, HOST_STATEFUL) {                                      \
        if (UNLIKELY(!is_pair(operands[0]) || !is_pair(inner(operands[0]))))        \
            raise_type_error(#name, "a pair whose " #inner " is one", operands[0]); \
        return outer(inner(operands[0]));                                           \
    }
TWO_STEPS(caar, car, car)
TWO_STEPS(cadr, car, cdr)
TWO_STEPS(cdar, cdr, car)
TWO_STEPS(cddr, cdr, cdr)

PRIMITIVE(set_car, "set-car!", 2, HOST_EFFECT) {
    need_pair(host, operands[0])->head = operands[1];
    return SCHEME_UNSPECIFIED;
}

PRIMITIVE(set_cdr, "set-cdr!", 2, HOST_EFFECT) {
    need_pair(host, operands[0])->tail = operands[1];
    return SCHEME_UNSPECIFIED;
}

PREDICATE(is_list, "list?", 1, HOST_STATEFUL) {
    return make_boolean(proper_length(operands[0]) >= 0);
}

PRIMITIVE(length, "length", 1, HOST_STATEFUL) {
    return make_integer((int64_t)need_list(host, operands[0]));
}

PRIMITIVE(symbol_to_string, "symbol->string", 1, HOST_STATEFUL) {
    const Symbol *symbol = need_kind(host, &symbol_kind, operands[0]);
    return scheme_string_from_utf8(symbol->name, symbol->length);
}

PRIMITIVE(string_to_symbol, "string->symbol", 1, HOST_STATEFUL) {
    need_string(host, operands[0]);
    Text name = scheme_string_utf8(operands[0]);
    return symbol_from_bytes(text_string(&name), name.length);
}

PREDICATE(eq, "eq?", 2, HOST_PURE) {
    return make_boolean(operands[0] == operands[1]);
}

INLINE bool are_eqv(Value left, Value right) {
    if (left == right || !is_float(left) || !is_float(right))
        return left == right;
    double first = as_float(left), second = as_float(right);
    return first == second ? !signbit(first) == !signbit(second) : isnan(first) && isnan(second);
}

PREDICATE(eqv, "eqv?", 2, HOST_PURE) {
    return make_boolean(are_eqv(operands[0], operands[1]));
}

// After Adams and Dybvig, "Efficient nondestructive equality checking for trees and graphs": a
// comparison that goes on for long starts to remember, by union and find, what it takes as equal.
typedef struct {
    long plain_steps;
    Map parents;
} Comparison;

static Value representative(Comparison *comparison, Value value) {
    Value root = value, parent;
    while ((parent = (Value)map_get(&comparison->parents, (const void *)root)))
        root = parent;
    while (value != root)
        value = (Value)map_put(&comparison->parents, (const void *)value, (intptr_t)root);
    return root;
}

static bool is_assumed(Comparison *comparison, Value left, Value right, size_t steps) {
    if (LIKELY((comparison->plain_steps -= (long)steps) > 0))
        return false;
    left = representative(comparison, left);
    right = representative(comparison, right);
    if (left != right)
        map_put(&comparison->parents, (const void *)left, (intptr_t)right);
    return left == right;
}

static bool are_equal(Comparison *comparison, Value left, Value right) {
    for (; is_pair(left) && is_pair(right); left = cdr(left), right = cdr(right)) {
        if (left == right || is_assumed(comparison, left, right, 1))
            return true;
        if (!are_equal(comparison, car(left), car(right)))
            return false;
    }
    if (left == right || !is_object(left) || !is_kind(right, object_kind(left)))
        return left == right;
    if (is_vector(left)) {
        size_t length = as_vector(left)->length;
        if (length != as_vector(right)->length)
            return false;
        if (is_assumed(comparison, left, right, length))
            return true;
        for (size_t i = 0; i < length; i++)
            if (!are_equal(comparison, as_vector(left)->items[i], as_vector(right)->items[i]))
                return false;
        return true;
    }
    if (is_kind(left, &scheme_string_kind)) {
        const SchemeString *first = as_object(left), *second = as_object(right);
        return first->length == second->length &&
               memcmp(first->codes, second->codes, first->length * sizeof *first->codes) == 0;
    }
    if (is_kind(left, &bytevector_kind)) {
        const Bytevector *first = as_object(left), *second = as_object(right);
        return first->length == second->length &&
               memcmp(first->bytes, second->bytes, first->length) == 0;
    }
    return are_eqv(left, right);
}

bool scheme_equal(Value left, Value right) {
    enum { PLAIN_STEPS = 1 << 16 };
    return are_equal(&(Comparison){PLAIN_STEPS}, left, right);
}

PREDICATE(equal, "equal?", 2, HOST_STATEFUL) {
    return make_boolean(scheme_equal(operands[0], operands[1]));
}
