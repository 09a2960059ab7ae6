// The machine that runs Λk (Douence and Fradet, section 5.2). It has three components: results s,
// environments e and return addresses k. A file that includes this one first defines CONTROL, and
// the constants S, E and K: the stack, 0 or 1, that holds each component.
//
//     dupl_e    = λ_e e. push_e e ∘ push_e e           swap_se = λ_s x. λ_e e. push_s x ∘ push_e e
//     mkclos    = λ_s x. λ_e e. push_s (x, e)          swap_ke = λ_k x. λ_e e. push_k x ∘ push_e e
//     appclos   = λ_s (x, e). push_e e ∘ x             rts_s   = λ_s x. λ_k f. push_s x ∘ f
//     appclos_L = λ_s x. λ_s (f, e). push_s x ∘ push_e e ∘ f
//     bind      = λ_e e. λ_s x. push_e (e, x)          fst     = λ_e (e, x). push_e e
//     pop_se    = λ_e e. λ_s x. push_e e               snd     = λ_e (e, x). push_s x
//
// The newest item is in the register `top`, and not on its stack: an environment where the code of
// an expression starts, and a result where it ends. So swap_ke is never work, and when s and e are
// apart swap_se only changes which of their tops the register holds.
#pragma once

#include "core/runtime/higher_order.h"
#include "core/runtime/primitives.h"
#include "variants/sequential/composition.h"
#include "variants/sequential/state.h"

// NOLINTNEXTLINE(misc-redundant-expression): each machine makes one of the comparisons trivial.
enum { MARKS = CONTROL == CONTROL_VM, LEFT_TO_RIGHT = CONTROL == CONTROL_VA_L };

static Value execute(const SequentialInstruction *code, Value top, Value argument);

// The Code of this machine's closures, through which a host function applies one.
static Value enter(Value self, Value argument) {
    return execute(((const SequentialFunction *)self)->entry, self, argument);
}

#define PUSH(component, item)                                     \
    do {                                                          \
        if (UNLIKELY(ends[component] == stacks[component].limit)) \
            ends[component] = stack_enlarge(&stacks[component]);  \
        *ends[component]++ = (Value)(item);                       \
    } while (0)
#define POP(component) (*--ends[component])
#define PEEK(component) (ends[component][-1])

#define JUMP(target)                              \
    do {                                          \
        code = (target);                          \
        COUNT_BY(transitions, code->transitions); \
        goto *labels[code->opcode];               \
    } while (0)
#define NEXT JUMP(code->next)
#define RETURN JUMP((const SequentialInstruction *)POP(K))

// Enters the function in `top`, whose argument is on s.
#define CALL                                            \
    do {                                                \
        if (UNLIKELY(!is_closure_of(top, enter)))       \
            goto call_host;                             \
        COUNT(applications);                            \
        JUMP(((const SequentialFunction *)top)->entry); \
    } while (0)

// Returns the closure if the mark is on s (L7), and else runs its code on the argument there (L8).
#define GRAB(close, proceed)                      \
    do {                                          \
        argument = POP(S);                        \
        if (argument == MARK) {                   \
            top = close(enter, code, top);        \
            RETURN;                               \
        }                                         \
        code = code->code;                        \
        COUNT(applications);                      \
        COUNT_BY(transitions, code->transitions); \
        top = proceed(code, top, argument);       \
        NEXT;                                     \
    } while (0)

#define VALUE_OF_QUOTE code->constant
#define VALUE_OF_ACCESS shared_access(top, code->index)
#define VALUE_OF_GET ((const Value *)top)[code->index]
#define VALUE_OF_FETCH store_get(code->reference)

// clang-format off
#define LEAF_INSTRUCTIONS(leaf)                                    \
    OP_##leaf:                                                     \
        top = VALUE_OF_##leaf;                                     \
        NEXT;                                                      \
    OP_##leaf##_PUSH:                                              \
        PUSH(S, VALUE_OF_##leaf);                                  \
        NEXT;                                                      \
    OP_##leaf##_CALL:                                              \
        top = VALUE_OF_##leaf;                                     \
        CALL;                                                      \
    OP_##leaf##_RETURN:                                            \
        top = VALUE_OF_##leaf;                                     \
        RETURN;

#define UNARY_INSTRUCTIONS(identifier, name, function)             \
    OP_##identifier:                                               \
        top = primitive_##function(top);                           \
        NEXT;

#define BINARY_INSTRUCTIONS(identifier, name, function)            \
    OP_##identifier:                                               \
        argument = POP(S);                                         \
        top = LEFT_TO_RIGHT ? primitive_##function(argument, top)  \
                            : primitive_##function(top, argument); \
        NEXT;                                                      \
    OP_##identifier##_CONSTANT:                                    \
        top = primitive_##function(top, code->constant);           \
        NEXT;
// clang-format on

// One function, because an instruction ends with a jump to the next one's label.
static Value execute(const SequentialInstruction *code, Value top, Value argument) {
    static const void *const labels[] = {
#define OPCODE(name) &&name, // NOLINT(bugprone-macro-parentheses): a label
        OPCODES
#undef OPCODE
    };
    static const SequentialInstruction halt = {OP_HALT};
    static const SequentialInstruction resume_host = {OP_RESUME_HOST};
    Stack stacks[1 + (S || E || K)];
    Value *ends[] = {stack_begin(&stacks[0]), stack_begin(&stacks[LENGTH(stacks) - 1])};
    HostFrame first_frame;
    HostFrame *frame;

    PUSH(K, &halt);
    if (MARKS)
        PUSH(S, MARK);
    if (argument != VALUE_UNSET)
        PUSH(S, argument);
    JUMP(code);

    LEAVES(LEAF_INSTRUCTIONS)
    UNARY_HOSTS(UNARY_INSTRUCTIONS)
    BINARY_HOSTS(BINARY_INSTRUCTIONS)

OP_DUPL:
    PUSH(E, top);
    NEXT;
OP_SWAP:
    argument = top;
    top = POP(E);
    if (S == E)
        *ends[S]++ = argument;
    else
        PUSH(S, argument);
    NEXT;
OP_DUPL_PUSH_K:
    PUSH(E, top);
OP_PUSH_K:
    PUSH(K, code->code);
    NEXT;
OP_MARK:
    PUSH(S, MARK);
    NEXT;
OP_RTS:
    RETURN;
OP_APPCLOS_L:
    argument = top;
    top = PEEK(S);
    PEEK(S) = argument;
    CALL;
OP_APPCLOS:
    CALL;
OP_REGRAB:
    if (PEEK(S) != MARK)
        CALL;
    ends[S]--;
    RETURN;
OP_COND:
    if (is_true(POP(S)))
        NEXT;
    JUMP(code->code);
OP_SWAP_COND:
    argument = top;
    top = POP(E);
    if (is_true(argument))
        NEXT;
    JUMP(code->code);
OP_ASSIGN:
    store_set(code->reference, top);
    NEXT;
OP_POP:
    COUNT_BY(beta, code->binds);
    ends[S]--;
    NEXT;

OP_BIND_SHARED:
    COUNT(beta);
    top = shared_bind(top, POP(S));
    NEXT;
OP_CLOSE_SHARED:
    top = shared_close(enter, code, top);
    NEXT;
OP_OPEN_SHARED:
    top = shared_enter(code, ((const SequentialFunction *)top)->held[0], POP(S));
    NEXT;
OP_GRAB_SHARED:
    GRAB(shared_close, shared_enter);
OP_REC_SHARED:
    top = shared_bind_recursive(enter, code, top);
    NEXT;

OP_BIND_COPIED:
    COUNT(beta);
    ((Value *)top)[code->index] = POP(S);
    NEXT;
OP_CLOSE_COPIED:
    top = copied_close(enter, code, top);
    NEXT;
OP_OPEN_COPIED:
    top = copied_open(code, (const SequentialFunction *)top, POP(S));
    NEXT;
OP_GRAB_COPIED:
    GRAB(copied_close, copied_grab);
OP_REC_COPIED:
    copied_bind_recursive(enter, code, top);
    NEXT;

    // A higher-order host function runs a step at a time on these stacks, so that its tail call is
    // the machine's. Between steps its frame is saved as an environment is.
call_host:
    argument = POP(S);
    if (!host_frame_begin(&first_frame, top, argument)) {
        top = apply(top, argument);
        goto host_returned;
    }
    COUNT(applications);
    frame = heap_alloc(sizeof *frame);
    *frame = first_frame;
    PUSH(E, frame);
OP_RESUME_HOST:
    frame = (HostFrame *)PEEK(E);
    switch (host_frame_step(frame, top)) {
    case HOST_STEP_RETURN:
        ends[E]--;
        top = frame->argument;
        goto host_returned;
    case HOST_STEP_TAIL_CALL:
        ends[E]--;
        break;
    case HOST_STEP_CALL:
        PUSH(K, &resume_host);
        if (MARKS)
            PUSH(S, MARK);
    }
    PUSH(S, frame->argument);
    top = frame->function;
    CALL;
host_returned:
    if (MARKS)
        goto OP_REGRAB;
    RETURN;

OP_HALT:
    return top;
}
