#include "core/runtime/host.h"

#include <ctype.h>

#include "core/runtime/primitives.h"

#define X(identifier, name, function)                         \
    static Value call_##function(Value self, Value operand) { \
        (void)self;                                           \
        return primitive_##function(operand);                 \
    }
UNARY_HOSTS(X)
#undef X

#define X(identifier, name, function)                                   \
    static Value finish_##function(Value self, Value right) {           \
        return primitive_##function(as_closure(self)->slots[0], right); \
    }                                                                   \
    static Value call_##function(Value self, Value left) {              \
        (void)self;                                                     \
        return host_hold_first(finish_##function, left);                \
    }
BINARY_HOSTS(X)
#undef X

// Signature, flags and summary.
#define ABOUT_NOT "bool -> bool", HOST_PURE, "The other boolean"
#define ABOUT_HEAD "[a] -> a", HOST_PURE, "The first item"
#define ABOUT_TAIL "[a] -> [a]", HOST_PURE, "The items after the first"
#define ABOUT_NULL "[a] -> bool", HOST_PURE, "Whether the list is empty"
#define ABOUT_PRINT "a -> a", HOST_EFFECT, "Writes the value on a line, and yields it"
#define ABOUT_ADD "int -> int -> int", HOST_PURE, "On integers of 63 bits"
#define ABOUT_SUBTRACT ABOUT_ADD
#define ABOUT_MULTIPLY ABOUT_ADD
#define ABOUT_DIVIDE "int -> int -> int", HOST_PURE, "They truncate towards zero"
#define ABOUT_REMAINDER ABOUT_DIVIDE
#define ABOUT_EQUAL "a -> a -> bool", HOST_PURE, "By structure, on two values of one kind"
#define ABOUT_UNEQUAL ABOUT_EQUAL
#define ABOUT_LESS "int -> int -> bool", HOST_PURE, "The order of the integers"
#define ABOUT_LESS_EQUAL ABOUT_LESS
#define ABOUT_GREATER ABOUT_LESS
#define ABOUT_GREATER_EQUAL ABOUT_LESS
#define ABOUT_CONS "a -> [a] -> [a]", HOST_PURE, "An item before a list"
#define ABOUT_COMPOSE \
    "(b -> c) -> (a -> b) -> a -> c", HOST_CALLS_BACK, "`compose f g x` is `f (g x)`"
#define ABOUT_MAP "(a -> b) -> [a] -> [b]", HOST_CALLS_BACK, "Its results, first item first"
#define ABOUT_FILTER "(a -> bool) -> [a] -> [a]", HOST_CALLS_BACK, "The items that pass the test"
#define ABOUT_FOLD \
    "(a -> b -> a) -> a -> [b] -> a", HOST_CALLS_BACK, "`fold f z [a, b]` is `f (f z a) b`"

#define UNARY(identifier, name, function) \
    {call_##function, HOST_##identifier, 1, name, ABOUT_##identifier, #function},
#define BINARY(identifier, name, function) \
    {call_##function, HOST_##identifier, 2, name, ABOUT_##identifier, #function},
#define HIGHER(identifier, name, function, arity) \
    {host_call_##function, HOST_##identifier, arity, name, ABOUT_##identifier, #function},
#define CONTROL(identifier, name, function, arity) \
    {host_call_##function, HOST_##identifier, arity, name, NULL, HOST_CALLS_BACK | HOST_INTERNAL},

const Host hosts[HOST_COUNT] = {UNARY_HOSTS(UNARY) BINARY_HOSTS(BINARY) HIGHER_ORDER_HOSTS(HIGHER)
                                    CONTROL_HOSTS(CONTROL)};

IntrinsicClass intrinsic_class(HostId id) {
    switch (id) {
    case HOST_ADD:
    case HOST_SUBTRACT:
    case HOST_MULTIPLY:
    case HOST_DIVIDE:
    case HOST_REMAINDER:
        return INTRINSIC_ARITHMETIC;
    case HOST_EQUAL:
    case HOST_UNEQUAL:
    case HOST_LESS:
    case HOST_LESS_EQUAL:
    case HOST_GREATER:
    case HOST_GREATER_EQUAL:
        return INTRINSIC_COMPARISON;
    case HOST_CONS:
        UNARY_HOSTS(HOST_CASE)
        return INTRINSIC_UNARY_OR_CONS;
        HIGHER_ORDER_HOSTS(HOST_CASE)
        return INTRINSIC_HIGHER_ORDER;
        CONTROL_HOSTS(HOST_CASE)
        return INTRINSIC_CONTROL;
    case HOST_COUNT:
        break;
    }
    return INTRINSIC_NONE;
}

const Host *host_named(const char *name) {
    if (isupper((unsigned char)name[0])) // the control hosts
        return NULL;
    for (size_t i = 0; i < HOST_COUNT; i++)
        if (hosts[i].name[0] == name[0] && string_equal(hosts[i].name, name))
            return &hosts[i];
    return NULL;
}

bool host_is_operator(const Host *host) {
    return !isalpha((unsigned char)host->name[0]);
}
