// Functions of several parameters, as `fused` and `super` represent and call them.
//
// A body receives five variables, x0 to x4, in the machine's argument registers. On entry x0 to x3
// are the first arguments and x4 is the closure; any further arguments wait in `function_extras`,
// from where the body takes them before it does anything else.
//
// The Code of a closure tells its arity. Given one argument, by a host function for instance, it
// runs the body or makes a partial application, which is a closure of this same kind with one
// parameter less. So a caller with n arguments needs one comparison to know that it may jump.
#pragma once

#include "core/runtime/store.h"

enum {
    REGISTER_COUNT = 5,
    REGISTER_ARGUMENTS = 4,
    CLOSURE_REGISTER = 4,
    MAX_ARITY = 16, // a longer chain of abstractions is cut into functions of this many
};

#define VARIABLES Value x0, Value x1, Value x2, Value x3, Value x4
#define PASS x0, x1, x2, x3, x4

// A body is any object whose first word is the NodeCode that runs it.
typedef struct Node Node;
typedef Value (*NodeCode)(const Node *node, VARIABLES);

typedef struct {
    Code code;
    const Node *body;
    Value captured[];
} FlatClosure;

extern const Code function_codes[MAX_ARITY + 1]; // by arity
extern Reference function_extras[MAX_ARITY - REGISTER_ARGUMENTS];

INLINE Value jump(const Node *node, VARIABLES) {
    return (*(const NodeCode *)node)(node, PASS);
}

// What to pass for a variable that nobody reads: whatever its register holds, at no cost.
INLINE Value unused(void) {
    Value anything;
    __asm__ volatile("" : "=r"(anything));
    return anything;
}

INLINE Value *field_at(Value object, int32_t offset) {
    return (Value *)(object + (Value)offset);
}

INLINE const Node *function_body(Value function) {
    return ((const FlatClosure *)function)->body;
}

INLINE FlatClosure *function_new(Code code, const Node *body, size_t capture_count) {
    FlatClosure *closure = (FlatClosure *)closure_new(code, 1 + capture_count);
    closure->body = body;
    return closure;
}

// The closure that is `hops` links out from `closure`. A link is the first captured value.
Value function_climb(Value closure, size_t hops);

// K (K ... value): a function that gives `value` after `count` arguments. When a call has had to
// apply its function to the first arguments early, this lets it go on to pass all of them.
Value function_ignoring(size_t count, Value value);

// Applies any value to the `count` arguments of a call, one at a time. The last is a tail call.
Value function_apply_each(size_t count, Value x0, Value x1, Value x2, Value x3, Value function);
