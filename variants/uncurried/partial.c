#include "variants/uncurried/partial.h"

enum { UNROLLED_ARITY = 8 };

INLINE Value argument_after(size_t held, size_t position, VARIABLES) {
    return position < held ? ((const FlatClosure *)x4)->captured[1 + position]
                           : function_argument(position - held, x0, x1, x2, x3);
}

// The last argument moves first, so that none is overwritten before it has moved.
INLINE Value resume(size_t held, size_t arity, VARIABLES) {
#pragma GCC unroll 4
    for (size_t i = arity; i > REGISTER_ARGUMENTS; i--)
        function_extras[i - 1 - REGISTER_ARGUMENTS].value = argument_after(held, i - 1, PASS);
    Value function = ((const FlatClosure *)x4)->captured[0];
    return jump(function_body(function), argument_after(held, 0, PASS),
                argument_after(held, 1, PASS), argument_after(held, 2, PASS),
                argument_after(held, 3, PASS), function);
}

// Held, and arity. A function of fewer than four parameters ignores the other registers.
// clang-format off
#define UNROLLED(X) \
    X(1, 4) X(2, 4) X(3, 4) \
    X(1, 5) X(2, 5) X(3, 5) X(4, 5) \
    X(1, 6) X(2, 6) X(3, 6) X(4, 6) X(5, 6) \
    X(1, 7) X(2, 7) X(3, 7) X(4, 7) X(5, 7) X(6, 7) \
    X(1, 8) X(2, 8) X(3, 8) X(4, 8) X(5, 8) X(6, 8) X(7, 8)
// clang-format on

#define X(held, arity)                                                     \
    static Value resume_##held##_of_##arity(const Node *node, VARIABLES) { \
        (void)node;                                                        \
        return resume(held, arity, PASS);                                  \
    }
UNROLLED(X)
#undef X

typedef struct {
    NodeCode run;
    size_t held;
    size_t arity;
} Resumption;

static Value resume_any(const Node *node, VARIABLES) {
    const Resumption *resumption = (const Resumption *)node;
    return resume(resumption->held, resumption->arity, PASS);
}

const Node *partial_body(size_t held, size_t arity) {
#define X(held, arity) [arity][held] = resume_##held##_of_##arity,
    static const NodeCode bodies[UNROLLED_ARITY + 1][UNROLLED_ARITY] = {UNROLLED(X)};
#undef X
    if (arity > UNROLLED_ARITY)
        return (const Node *)NEW(Resumption, resume_any, held, arity);
    return (const Node *)&bodies[arity < REGISTER_ARGUMENTS ? REGISTER_ARGUMENTS : arity][held];
}
