// What the machine's state is made of: stacks, closures, and the environments of As and Ac.
#pragma once

#include "variants/sequential/instruction.h"

#define MARK VALUE_UNSET

// A stack starts in the C frame of a run, so that a call from a host function is cheap, and moves
// to the heap when it outgrows that.
enum { STACK_START_WORDS = 12 };

typedef struct {
    Value *base;
    Value *limit;
    Value start[STACK_START_WORDS];
} Stack;

INLINE Value *stack_begin(Stack *stack) {
    stack->base = stack->start;
    stack->limit = stack->start + STACK_START_WORDS;
    return stack->base;
}

// Enlarges a full stack and returns its new top. Fails with STATUS_DEPTH at limits.stack_bytes.
Value *stack_enlarge(Stack *stack) __attribute__((cold));

// Under As, `held` is one word: the environment. Under Ac it is the copy itself.
typedef struct {
    Code code;
    const SequentialInstruction *entry;
    Value held[];
} SequentialFunction;

// An environment of As. One of Ac is an array of values, with room for all that its code binds.
// `bind` writes there in place: the slot is past the end of every saved copy of the pointer that is
// still to be used, and closures hold values, never the array.
typedef struct {
    Value value;
    Value rest;
} Link;

INLINE Value shared_bind(Value environment, Value value) {
    return (Value)NEW(Link, value, environment);
}

INLINE Value shared_access(Value environment, uint32_t index) {
    COUNT_BY(transitions, index);
    for (; index > 0; index--)
        environment = ((const Link *)environment)->rest;
    return ((const Link *)environment)->value;
}

INLINE SequentialFunction *function_new(Code code, const SequentialInstruction *entry,
                                        size_t words) {
    SequentialFunction *function = heap_alloc(sizeof *function + words * sizeof(Value));
    function->code = code;
    function->entry = entry;
    return function;
}

INLINE Value shared_close(Code code, const SequentialInstruction *close, Value environment) {
    SequentialFunction *function = function_new(code, close->code, 1);
    function->held[0] = environment;
    return (Value)function;
}

INLINE void copy_variables(Value *to, const Copy *copy, Value environment) {
    const uint32_t *slots = copy->slots;
    for (size_t i = 0, count = copy->variables.count; i < count; i++)
        to[i] = ((const Value *)environment)[slots[i]];
}

INLINE Value copied_close(Code code, const SequentialInstruction *close, Value environment) {
    SequentialFunction *function = function_new(code, close->code, close->copy->variables.count);
    copy_variables(function->held, close->copy, environment);
    return (Value)function;
}

// The bind or pop_se that a closure's code starts with.
INLINE Value shared_enter(const SequentialInstruction *entry, Value environment, Value argument) {
    COUNT(beta);
    return entry->binds ? shared_bind(environment, argument) : environment;
}

INLINE Value copied_enter(const SequentialInstruction *entry, Value *opened, Value argument) {
    COUNT(beta);
    if (entry->binds)
        opened[entry->copy->variables.count] = argument;
    return (Value)opened;
}

INLINE Value copied_open(const SequentialInstruction *entry, const SequentialFunction *function,
                         Value argument) {
    Value *opened = NEW_ARRAY(Value, entry->copy->room);
    for (size_t i = 0, count = entry->copy->variables.count; i < count; i++) {
        opened[i] = function->held[i];
        __asm__(""); // a few words: a call of memcpy would cost more than the loop
    }
    return copied_enter(entry, opened, argument);
}

// A grab that finds an argument builds no closure, so its two copies are one.
INLINE Value copied_grab(const SequentialInstruction *entry, Value environment, Value argument) {
    Value *opened = NEW_ARRAY(Value, entry->copy->room);
    copy_variables(opened, entry->copy, environment);
    return copied_enter(entry, opened, argument);
}

// rec_e: the environment with closures that see each other.
Value shared_bind_recursive(Code code, const SequentialInstruction *rec, Value environment);
void copied_bind_recursive(Code code, const SequentialInstruction *rec, Value environment);
