#include "variants/sequential/state.h"

#include <string.h>

#include "core/base/limits.h"

Value *stack_enlarge(Stack *stack) {
    size_t words = (size_t)(stack->limit - stack->base);
    size_t most = limits.stack_bytes / sizeof(Value);
    if (words >= most) {
        char size[32];
        limits_describe_bytes(limits.stack_bytes, size);
        fail(STATUS_DEPTH, "recursion too deep: the stack of %s is full (--stack sets its size)",
             size);
    }
    size_t enlarged = 2 * words < most ? 2 * words : most;
    Value *base = NEW_ARRAY(Value, enlarged);
    memcpy(base, stack->base, words * sizeof(Value));
    stack->base = base;
    stack->limit = base + enlarged;
    return base + words;
}

Value shared_bind_recursive(Code code, const SequentialInstruction *rec, Value environment) {
    Value outer = environment;
    for (const SequentialInstruction *close = rec->code; close; close = close->next) {
        COUNT(beta);
        environment = shared_bind(environment, shared_close(code, close, outer));
    }
    for (Value link = environment; link != outer; link = ((const Link *)link)->rest)
        ((SequentialFunction *)((const Link *)link)->value)->held[0] = environment;
    return environment;
}

void copied_bind_recursive(Code code, const SequentialInstruction *rec, Value environment) {
    Value *slot = (Value *)environment + rec->index;
    for (const SequentialInstruction *close = rec->code; close; close = close->next) {
        COUNT(beta);
        *slot++ = (Value)function_new(code, close->code, close->copy->variables.count);
    }
    slot = (Value *)environment + rec->index;
    for (const SequentialInstruction *close = rec->code; close; close = close->next)
        copy_variables(((SequentialFunction *)*slot++)->held, close->copy, environment);
}
