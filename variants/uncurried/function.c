#include "variants/uncurried/function.h"

#include "core/runtime/host.h"

Reference function_extras[MAX_ARITY - REGISTER_ARGUMENTS];

// The bodies of partial applications: they put the argument held in front of those received.
static Value resume(const Node *node, VARIABLES) {
    (void)node;
    (void)x3;
    const Value *held = ((const FlatClosure *)x4)->captured;
    return jump(function_body(held[0]), held[1], x0, x1, x2, held[0]);
}

static Value resume_with_extras(const Node *node, VARIABLES) {
    for (size_t i = LENGTH(function_extras) - 1; i > 0; i--)
        function_extras[i].value = function_extras[i - 1].value;
    function_extras[0].value = x3;
    return resume(node, PASS);
}

INLINE Value enter(size_t arity, Value self, Value argument) {
    static const NodeCode bodies[] = {resume, resume_with_extras};
    if (arity == 1)
        return jump(function_body(self), argument, unused(), unused(), unused(), self);
    const Node *body = (const Node *)&bodies[arity > REGISTER_ARGUMENTS];
    FlatClosure *partial = function_new(function_codes[arity - 1], body, 2);
    partial->captured[0] = self;
    partial->captured[1] = argument;
    return (Value)partial;
}

// clang-format off
#define ARITIES(X) \
    X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16)
// clang-format on

#define X(arity)                                             \
    static Value enter_##arity(Value self, Value argument) { \
        return enter(arity, self, argument);                 \
    }
ARITIES(X)
#undef X

#define X(arity) [arity] = enter_##arity,
const Code function_codes[MAX_ARITY + 1] = {ARITIES(X)};
#undef X

Value function_climb(Value closure, size_t hops) {
    for (; hops > 0; hops--)
        closure = ((const FlatClosure *)closure)->captured[0];
    return closure;
}

static Value ignore_argument(Value self, Value argument) {
    (void)argument;
    return as_closure(self)->slots[0];
}

Value function_ignoring(size_t count, Value value) {
    for (; count > 0; count--)
        value = host_hold_first(ignore_argument, value);
    return value;
}

typedef struct {
    Value function;
    Value argument;
} Application;

// Its array is gone by the time that the caller makes the tail call.
static __attribute__((noinline)) Application apply_all_but_last(size_t count, VARIABLES) {
    Value arguments[MAX_ARITY];
    arguments[0] = x0;
    arguments[1] = x1;
    arguments[2] = x2;
    arguments[3] = x3;
    for (size_t i = REGISTER_ARGUMENTS; i < count; i++)
        arguments[i] = function_extras[i - REGISTER_ARGUMENTS].value;
    Application next = {x4, x0};
    for (size_t i = 1; i < count; i++)
        next = (Application){apply(next.function, next.argument), arguments[i]};
    return next;
}

Value function_apply_each(size_t count, Value x0, Value x1, Value x2, Value x3, Value function) {
    Application last = apply_all_but_last(count, x0, x1, x2, x3, function);
    return apply(last.function, last.argument);
}
