// Values, the same for every evaluator: one machine word, told apart by its low bits.
//
//     ...1    an integer of 63 bits, shifted left by one
//     .000    a function: the address of a Closure
//     .010    a non-empty list: the address of a Pair, plus 2
//     .100    false, true, the empty list, and the mark of an unset reference
//     .110    any other kind of value: the address of an object (object.h), plus 6
//
// A function is any heap or static object whose first word is a Code pointer. What follows that
// word is the maker's business, which is how a host function such as `filter` applies a combinator,
// a classical closure or a machine's closure alike. An evaluator recognises its own closures by
// their Code pointer, and may then enter them directly.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "core/base/heap.h"
#include "core/support/tally.h"
#include "core/support/text.h"

_Static_assert(sizeof(uintptr_t) == 8, "values need a 64-bit machine");

#define INLINE static inline __attribute__((always_inline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// An invariant on a hot path, such as that a closed term's variable is in its environment. It costs
// nothing, and UBSan checks it.
#define ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())

typedef uintptr_t Value;
typedef Value (*Code)(Value self, Value argument);

typedef struct {
    Code code;
    Value slots[];
} Closure;

typedef struct {
    Value head;
    Value tail;
} Pair;

enum {
    TAG_MASK = 7,
    TAG_FUNCTION = 0,
    TAG_PAIR = HEAP_DISPLACEMENT,
    TAG_OBJECT = HEAP_FAR_DISPLACEMENT
};

#define VALUE_FALSE ((Value)0x4)
#define VALUE_TRUE ((Value)0xC)
#define VALUE_NIL ((Value)0x14)
#define VALUE_UNSET ((Value)0x1C) // never the value of an expression

#define INTEGER_MAX (INT64_MAX / 2)
#define INTEGER_MIN (INT64_MIN / 2)

INLINE bool is_integer(Value value) {
    return value & 1;
}

INLINE bool is_boolean(Value value) {
    return (value | (VALUE_TRUE ^ VALUE_FALSE)) == VALUE_TRUE;
}

INLINE bool is_function(Value value) {
    return (value & TAG_MASK) == TAG_FUNCTION;
}

INLINE bool is_pair(Value value) {
    return ((value - TAG_PAIR) & TAG_MASK) == 0;
}

INLINE bool is_list(Value value) {
    return is_pair(value) || value == VALUE_NIL;
}

INLINE Value make_integer(int64_t integer) {
    return (Value)integer << 1 | 1;
}

INLINE Value make_boolean(bool truth) {
    return truth ? VALUE_TRUE : VALUE_FALSE;
}

INLINE Value make_pair(Value head, Value tail) {
    Pair *pair = heap_alloc(sizeof *pair);
    pair->head = head;
    pair->tail = tail;
    return (Value)pair + TAG_PAIR;
}

// A closure whose slots the caller fills.
INLINE Closure *closure_new(Code code, size_t slot_count) {
    Closure *closure = heap_alloc(sizeof *closure + slot_count * sizeof(Value));
    closure->code = code;
    return closure;
}

INLINE int64_t as_integer(Value value) {
    return (int64_t)value >> 1;
}

INLINE Pair *as_pair(Value value) {
    return (Pair *)(value - TAG_PAIR);
}

INLINE Closure *as_closure(Value value) {
    return (Closure *)value;
}

// Whether `value` is a function made with `code`.
INLINE bool is_closure_of(Value value, Code code) {
    return is_function(value) && as_closure(value)->code == code;
}

// The partial applications of a curried host: the operands so far, waiting in the slots of `next`.
INLINE Value host_hold_first(Code next, Value operand) {
    Closure *partial = closure_new(next, 1);
    partial->slots[0] = operand;
    return (Value)partial;
}

// 42, true, [1, 2], <fun>.
void value_print(Text *out, Value value);
const char *value_string(Value value);
