// Host functions: the constants of the language that are functions, written once for all
// evaluators. Each is curried, and does nothing until it has all its operands. Those listed here
// are the intrinsics, which an evaluator may know by their ids. Any other is a row of library.h,
// and to an evaluator a function like any that it did not make.
#pragma once

#include "core/runtime/apply.h"

// Identifier, name, and the name after `primitive_` in primitives.h.
#define UNARY_HOSTS(X)    \
    X(NOT, "not", not )   \
    X(HEAD, "head", head) \
    X(TAIL, "tail", tail) \
    X(NULL, "null", null) \
    X(PRINT, "print", print)

#define BINARY_HOSTS(X)                   \
    X(ADD, "+", add)                      \
    X(SUBTRACT, "-", subtract)            \
    X(MULTIPLY, "*", multiply)            \
    X(DIVIDE, "/", divide)                \
    X(REMAINDER, "%", remainder)          \
    X(EQUAL, "==", equal)                 \
    X(UNEQUAL, "!=", unequal)             \
    X(LESS, "<", less)                    \
    X(LESS_EQUAL, "<=", less_equal)       \
    X(GREATER, ">", greater)              \
    X(GREATER_EQUAL, ">=", greater_equal) \
    X(CONS, "cons", cons)

// Identifier, name, C name, arity. See higher_order.h.
#define HIGHER_ORDER_HOSTS(X)         \
    X(COMPOSE, "compose", compose, 3) \
    X(MAP, "map", map, 2)             \
    X(FILTER, "filter", filter, 2)    \
    X(FOLD, "fold", fold, 3)

// What purify lowers constructs to; programs cannot name them. See control.h.
#define CONTROL_HOSTS(X)            \
    X(IF, "IF", if, 3)              \
    X(SEQUENCE, "SEQ", sequence, 2) \
    X(CELL, "CELL", cell, 1)        \
    X(TIE, "TIE", tie, 3)           \
    X(ESCAPE, "ESCAPE", escape, 1)

typedef enum {
#define X(identifier, ...) HOST_##identifier,
    UNARY_HOSTS(X) BINARY_HOSTS(X) HIGHER_ORDER_HOSTS(X) CONTROL_HOSTS(X)
#undef X
        HOST_COUNT
} HostId;

// What a host function may do besides computing its result from its operands, or failing.
enum {
    HOST_PURE = 0,
    HOST_STATEFUL = 1 << 0,   // it makes or reads what can change
    HOST_EFFECT = 1 << 1,     // it changes something, reads input or writes output
    HOST_CALLS_BACK = 1 << 2, // it applies a function that it is given
    HOST_IMPURE = HOST_STATEFUL | HOST_EFFECT | HOST_CALLS_BACK,
    HOST_INTERNAL = 1 << 3, // a front end's own: a rule can name it, but no .lam program
};

typedef struct Host Host;
typedef Value HostBody(const Host *host, const Value *operands);

// A Host is a closure: its address is the function's Value.
struct Host {
    Code code;
    HostId id; // HOST_COUNT in the library
    int arity;
    const char *name;
    const char *signature; // "(a -> bool) -> [a] -> [a]"
    unsigned flags;
    const char *summary; // for the manual
    const char *word;    // its identifier in C, which can be part of a name: "less_equal"
    HostBody *body;      // NULL in an intrinsic
};

extern const Host hosts[HOST_COUNT];

INLINE Value host_value(HostId id) {
    return (Value)&hosts[id];
}

// The intrinsic that `value` is, or NULL: also for a partial application of one.
INLINE const Host *host_of(Value value) {
    bool inside = is_function(value) && value - (Value)hosts < sizeof hosts;
    return inside ? (const Host *)value : NULL;
}

// The intrinsic that a program means by `name` ("map", "+"), or NULL.
const Host *host_named(const char *name);
bool host_is_operator(const Host *host);

// The intrinsics by what they do. A new one does not compile until it has its place here.
typedef enum {
    INTRINSIC_ARITHMETIC, // from two integers to one
    INTRINSIC_COMPARISON,
    INTRINSIC_UNARY_OR_CONS,
    INTRINSIC_HIGHER_ORDER,
    INTRINSIC_CONTROL,
    INTRINSIC_NONE, // HOST_COUNT
} IntrinsicClass;

IntrinsicClass intrinsic_class(HostId id);

#define HOST_CASE(identifier, ...) case HOST_##identifier:

// host_call_NAME is the Code of a host that control.c or higher_order.c defines.
#define X(identifier, name, function, arity) Value host_call_##function(Value self, Value operand);
HIGHER_ORDER_HOSTS(X)
CONTROL_HOSTS(X)
#undef X

INLINE Value host_hold_second(Code next, Value self, Value operand) {
    Closure *partial = closure_new(next, 2);
    partial->slots[0] = as_closure(self)->slots[0];
    partial->slots[1] = operand;
    return (Value)partial;
}

// A constant as a program would write it: 42, (+), map; and IF, GET_r or SET_r in purified code.
void constant_print(Text *out, Value constant);
