// The code of Sestoft's machine. A variable has the slot of its de Bruijn level, and the slots from
// d, the depth of the term, hold operands. C(t) ends the run of a term; V(t, i) leaves its value in
// slot i, and goes on with what follows.
//
//     C(x)      = ENTER(x)             C(t x)    = PASS(x); C(t)
//     C(N)      = CONST(N)             C(t N)    = PUSH(N); C(t)
//     C(λx.t)   = GRAB(x); C(t)        C(t λx.u) = CLOSE(C(λx.u)); C(t)
//                                      C(t u)    = DELAY(C(u)); C(t)
//     C(if t then u else v)      = V(t, d); IF(d, C(v)); C(u)
//     C(begin t; u end)          = V(t, d); C(u)
//     C(let rec f = t .. in u)   = RESERVE(f, C(t)); ..; FILL(f); ..; C(u)
//     C(t + u), C(!r), C(r := t) = V(that, d); ENTER(d)
//
//     V(x, i)     = FORCE(x, RESUME(i))             V(N, i)      = LOAD(i, N)
//     V(t + N, i) = V(t, i); ADD_CONSTANT(i, N)     V(!r, i)     = GET(i, r)
//     V(t + u, i) = V(t, i); V(u, i + 1); ADD(i)    V(r := t, i) = V(t, i); SET(i, r)
//     V(t, i)     = AWAIT(RESUME(i)); C(t)          for any other t
#pragma once

#include "variants/first_order.h"

#define CONTROL_INSTRUCTIONS(X) \
    X(ENTER)                    \
    X(CONST)                    \
    X(GRAB)                     \
    X(PASS)                     \
    X(PUSH)                     \
    X(CLOSE)                    \
    X(DELAY)                    \
    X(IF)                       \
    X(RESERVE)                  \
    X(FILL)                     \
    X(FORCE)                    \
    X(AWAIT)                    \
    X(LOAD)                     \
    X(GET)                      \
    X(SET)                      \
    X(RESUME)                   \
    X(CALL)                     \
    X(STOP)

typedef enum {
#define OPCODE(name) LAZY_##name,
#define HOST_OPCODE(name, ...) LAZY_##name,
#define CONSTANT_OPCODE(name, ...) LAZY_##name##_CONSTANT,
    CONTROL_INSTRUCTIONS(OPCODE) FIRST_ORDER_HOSTS(HOST_OPCODE) BINARY_HOSTS(CONSTANT_OPCODE)
} LazyOpcode;

enum { TRIMMER_SLOTS = 64 };

// A set of slots: `first` + i for each bit i of `mask`, and those of `lower`. NULL is empty.
typedef struct Trimmer {
    uint64_t mask;
    size_t first;
    const struct Trimmer *lower;
} Trimmer;

typedef struct LazyInstruction {
    LazyOpcode opcode : 16;
    bool restarts; // DELAY: the suspension may be entered again before it has a value
    uint32_t slot;
    const Trimmer *live; // the slots that are read from here on before they are written
    size_t live_count;
    const struct LazyInstruction *next;
    union {
        const struct LazyInstruction *inner;
        Value constant;
        Reference *reference;
    };
} LazyInstruction;

// `*slots` becomes the number that the code uses.
const LazyInstruction *sestoft_compile(const Term *term, size_t *slots);
