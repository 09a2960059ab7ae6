// Functions of several parameters: their closures, partial applications and calls. Any evaluator
// may use them, as may C that is compiled at run time, and each can call the others' directly.
//
// A function is a FlatClosure whose `code` is function_codes[arity]. Its body receives five
// variables, x0 to x4, in the machine's argument registers. On entry x0 to x3 are the first
// arguments and x4 is the closure; any further arguments wait in `function_extras`, from where the
// body takes them before it does anything else. A body reads no variable beyond its arity but x4.
//
// It is a function like any other to `apply`, and so to the host functions. Given one argument, it
// runs the body or makes a partial application, which is a closure of this same kind with one
// parameter less. So a caller with n arguments needs one comparison to know that it may jump:
//
//     if (is_closure_of(f, function_codes[2])) {
//         COUNT_BY(applications, 2);
//         return jump(function_body(f), a, b, unused(), unused(), f);
//     }
//     return function_apply_each(2, a, b, unused(), unused(), f);
//
// Both are tail calls. The second covers too few arguments, too many, and any other value of f.
// It may run `f a`, so b must not be computed before it if that could be observed: see
// function_ignoring.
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

// A body is any object whose first word is the NodeCode that runs it, cast to a Node. It is static
// or on the collected heap. Only `fused` needs more of a Node, and so completes the type.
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

// `code` is function_codes[arity]. The caller fills `captured`.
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

// Applies any value to the `count` arguments of a call, from 1 to MAX_ARITY, one at a time. They
// are where a body would find them. The last application is a tail call.
Value function_apply_each(size_t count, Value x0, Value x1, Value x2, Value x3, Value function);
