// Λk as the machine runs it. An instruction is one combinator, or a few that always come together.
#pragma once

#include "variants/sequential/expression.h"

// Which components share a stack (Figure 10): each field is the number of a stack, 0 or 1.
typedef struct {
    int s;
    int e;
    int k;
} Layout;

// A leaf turns the environment into a value without running any code.
#define LEAVES(X) X(QUOTE) X(ACCESS) X(GET) X(FETCH)

// The instructions that start with a leaf, in the order of LeafUse.
#define LEAF_OPCODES(leaf) \
    OPCODE(OP_##leaf) OPCODE(OP_##leaf##_PUSH) OPCODE(OP_##leaf##_CALL) OPCODE(OP_##leaf##_RETURN)

typedef enum {
    LEAF_ALONE,
    LEAF_PUSH,   // dupl_e ∘ leaf ∘ swap_se
    LEAF_CALL,   // leaf ∘ appclos
    LEAF_RETURN, // leaf ∘ rts_s
} LeafUse;

#define UNARY_OPCODES(identifier, name, function) OPCODE(OP_##identifier)

// The second form, which follows the first, has its right operand in the instruction.
#define BINARY_OPCODES(identifier, name, function) \
    OPCODE(OP_##identifier) OPCODE(OP_##identifier##_CONSTANT)

// Every opcode, for a definition of OPCODE. SHARED and COPIED are the forms for As and Ac.
#define OPCODES                  \
    LEAVES(LEAF_OPCODES)         \
    UNARY_HOSTS(UNARY_OPCODES)   \
    BINARY_HOSTS(BINARY_OPCODES) \
    OPCODE(OP_DUPL)              \
    OPCODE(OP_SWAP)              \
    OPCODE(OP_PUSH_K)            \
    OPCODE(OP_DUPL_PUSH_K)       \
    OPCODE(OP_MARK)              \
    OPCODE(OP_RTS)               \
    OPCODE(OP_APPCLOS)           \
    OPCODE(OP_APPCLOS_L)         \
    OPCODE(OP_REGRAB)            \
    OPCODE(OP_COND)              \
    OPCODE(OP_SWAP_COND)         \
    OPCODE(OP_ASSIGN)            \
    OPCODE(OP_POP)               \
    OPCODE(OP_BIND_SHARED)       \
    OPCODE(OP_BIND_COPIED)       \
    OPCODE(OP_CLOSE_SHARED)      \
    OPCODE(OP_CLOSE_COPIED)      \
    OPCODE(OP_OPEN_SHARED)       \
    OPCODE(OP_OPEN_COPIED)       \
    OPCODE(OP_GRAB_SHARED)       \
    OPCODE(OP_GRAB_COPIED)       \
    OPCODE(OP_REC_SHARED)        \
    OPCODE(OP_REC_COPIED)        \
    OPCODE(OP_RESUME_HOST)       \
    OPCODE(OP_HALT)

typedef enum {
#define OPCODE(name) name,
    OPCODES
#undef OPCODE
} Opcode;

// Instructions are linked, not in an array: a return address is then the start of an object, which
// is what keeps code alive from a stack on the heap.
typedef struct SequentialInstruction {
    uint8_t opcode;
    bool binds;           // OPEN: bind, not pop_se. POP: it is a β-step
    uint16_t transitions; // the combinators that it stands for, without any fst
    uint32_t index;       // a de Bruijn index under As, a slot under Ac
    const struct SequentialInstruction *next;
    union {
        Value constant;
        Reference *reference;
        // A return address, a closure's OPEN, the else branch, or the CLOSEs of a REC.
        const struct SequentialInstruction *code;
    };
    const Copy *copy;
} SequentialInstruction;

const SequentialInstruction *instructions_assemble(const Expression *code, Abstraction abstraction,
                                                   Layout layout);
