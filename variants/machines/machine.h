// What the SECD and Krivine machines have in common: the form of their code, and their stack.
//
// The code of a program is one array. The code that an instruction contains, as in CLOSURE(c),
// follows it in that array. A pointer into the array does not keep it alive, so every environment
// ends in a cell that points to its start.
#pragma once

#include "core/evaluator.h"

typedef struct {
    uintptr_t opcode;
    uintptr_t operand;
} MachineInstruction;

typedef enum {
    OPERAND_NONE,
    OPERAND_NUMBER,
    OPERAND_CONSTANT,
    OPERAND_REFERENCE,
    OPERAND_OPCODE,
    OPERAND_BLOCK, // the distance to the instruction after the contained code
} MachineOperand;

typedef struct {
    const char *name;
    MachineOperand operand;
} Mnemonic;

typedef struct {
    const Mnemonic *mnemonics; // by opcode
    MachineInstruction *instructions;
    size_t count;
    size_t capacity;
} Listing;

// Returns the position of the new instruction.
size_t listing_add(Listing *listing, uintptr_t opcode, uintptr_t operand);

// Makes the instruction at `opener` contain all that has been added since.
void listing_end_block(Listing *listing, size_t opener);

// The `print` and `size` of an evaluator whose code is a Listing.
void listing_print(Text *out, const void *code, const Variant *variant);
size_t listing_size(const void *code);

// Each run of a machine has a stack of its own, so an error or an escape has nothing to restore. It
// starts in an array of the C frame, and moves to the heap when it outgrows that.
typedef struct {
    Value *base;
    Value *top;
    Value *limit;
} MachineStack;

enum { STACK_FIRST_WORDS = 24 };

// A copy of a full stack with twice the room. Past limits.stack_bytes it fails with STATUS_DEPTH.
Value *machine_stack_doubled(const Value *base, size_t words) __attribute__((cold));

INLINE void stack_make_room(MachineStack *stack) {
    if (UNLIKELY(stack->top == stack->limit)) {
        size_t words = (size_t)(stack->top - stack->base);
        stack->base = machine_stack_doubled(stack->base, words);
        stack->top = stack->base + words;
        stack->limit = stack->top + words;
    }
}

// How a run ends: with a value, or with an application of a host function in tail position. The
// caller makes that one, once the machine's C frame is gone.
typedef struct {
    Value function; // VALUE_UNSET if `argument` is the result
    Value argument;
} Halt;

INLINE Value machine_finish(Halt halt) {
    return halt.function == VALUE_UNSET ? halt.argument : apply(halt.function, halt.argument);
}

// Goes to the code of the instruction at `pc`, through the caller's table `labels`.
#define DISPATCH()                \
    do {                          \
        COUNT(transitions);       \
        goto *labels[pc->opcode]; \
    } while (0)

#define ADVANCE(distance) \
    do {                  \
        pc += (distance); \
        DISPATCH();       \
    } while (0)
