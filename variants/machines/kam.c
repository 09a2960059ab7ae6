// Krivine's machine for call by name (Balabonski, "Implementing the λ-calculus", section 3). The
// environment and the stack hold thunks <c, e>.
//
//     C(n) = ACCESS(n)       C(λ.t) = GRAB; C(t)       C(t u) = PUSH(C(u)); C(t)
//
//     code         env  stack           code  env          stack
//     ACCESS(n)    e    s               c'    e'           s           if e[n] = <c', e'>
//     PUSH(c'); c  e    s               c     e            <c', e>·s
//     GRAB; c      e    <c', e'>·s      c     <c', e'>·e   s
//     PASS(n); c   e    s               c     e            e[n]·s
//
// PASS(n) stands for PUSH(ACCESS(n)), which would build chains of thunks that only lead to others.
//
// The rest of the language needs values. AWAIT(c) pushes a receiver: code that takes the value of
// what follows. That value is a constant, or a closure made by a GRAB that finds no thunk on top. A
// host function that finds a thunk on top forces it, under the receiver CALL.
//
//     C(N) = CONST(N)          C(head t) = AWAIT(HEAD); C(t)
//     C(!r) = GET(r)           C(r := t) = AWAIT(SET(r)); C(t)
//     C(t + u)                 = AWAIT(HOLD(ADD); C(u)); C(t)
//     C(if t then u else v)    = AWAIT(IF(C(u)); C(v)); C(t)
//     C(begin t; u end)        = AWAIT(DROP; C(u)); C(t)
//     C(let rec t1 .. tn in u) = PUSH(C(t1)); ..; PUSH(C(tn)); TIE(n); C(u)
#include "variants/first_order.h"
#include "variants/machines/machine.h"

// Name, and kind of operand. The receivers start at STOP, and go on with the first-order hosts.
// VALUE is the code of a thunk that a host function has given, whose "environment" is its value.
#define INSTRUCTIONS(X) \
    X(ACCESS, NUMBER)   \
    X(PUSH, BLOCK)      \
    X(GRAB, NONE)       \
    X(PASS, NUMBER)     \
    X(AWAIT, BLOCK)     \
    X(TIE, NUMBER)      \
    X(CONST, CONSTANT)  \
    X(GET, REFERENCE)   \
    X(VALUE, NONE)      \
    X(STOP, NONE)       \
    X(CALL, NONE)       \
    X(IF, BLOCK)        \
    X(DROP, NONE)       \
    X(SET, REFERENCE)   \
    X(HOLD, OPCODE)

#define EACH_OPCODE(X) INSTRUCTIONS(X) FIRST_ORDER_HOSTS(X)

#define OPCODE(name, ...) OP_##name,
typedef enum { EACH_OPCODE(OPCODE) } Opcode;

// Each instruction on its own, for the machine to push.
#define ALONE(name, ...) {OP_##name},
static const MachineInstruction alone[] = {EACH_OPCODE(ALONE)};

typedef struct Environment {
    const MachineInstruction *code; // of the thunk
    struct Environment *captured;
    struct Environment *next;
} Environment;

typedef struct {
    Code code;
    const MachineInstruction *body; // what follows the GRAB
    Environment *environment;
} Function;

static Value enter(Value self, Value argument);

// NOLINTBEGIN(clang-analyzer-core.*): it tries instructions in orders that `compile` never makes.
INLINE Environment *extend(const MachineInstruction *code, Environment *captured,
                           Environment *next) {
    COUNT(beta);
    return NEW(Environment, code, captured, next);
}

INLINE const Environment *thunk_at(const Environment *environment, size_t index) {
    while (index-- > 0)
        environment = environment->next;
    return environment;
}

// Thunks and receivers take two places each, so there is room for both or for neither.
INLINE void push(MachineStack *stack, const MachineInstruction *code,
                 const Environment *environment) {
    stack_make_room(stack);
    stack->top[0] = (Value)code;
    stack->top[1] = (Value)environment;
    stack->top += 2;
}

INLINE const MachineInstruction *top_code(const MachineStack *stack) {
    return (const MachineInstruction *)stack->top[-2];
}

INLINE bool is_receiver(const MachineInstruction *code) {
    return code->opcode >= OP_STOP;
}

// Pops a thunk or a receiver, and returns its environment.
INLINE Environment *pop(MachineStack *stack) {
    stack->top -= 2;
    return (Environment *)stack->top[1];
}

INLINE Environment *grab(MachineStack *stack, Environment *environment) {
    COUNT(applications);
    const MachineInstruction *code = top_code(stack);
    return extend(code, pop(stack), environment);
}

// Moves `count` thunks to the environment, and makes the result their own environment.
INLINE Environment *tie(MachineStack *stack, size_t count, Environment *outer) {
    stack->top -= 2 * count;
    Environment *inner = outer;
    for (size_t i = 0; i < count; i++)
        inner = extend((const MachineInstruction *)stack->top[2 * i], NULL, inner);
    for (Environment *cell = inner; cell != outer; cell = cell->next)
        cell->captured = inner;
    return inner;
}

// Gives `value` to the top of the stack. Each instruction has its own copy of the jump.
#define DELIVER()                       \
    do {                                \
        pc = top_code(&stack);          \
        if (UNLIKELY(!is_receiver(pc))) \
            goto apply_to_thunk;        \
        environment = pop(&stack);      \
        DISPATCH();                     \
    } while (0)

static __attribute__((noinline)) Halt execute(const MachineInstruction *pc,
                                              Environment *environment) {
#define LABEL(name, ...) &&do_##name,
    static const void *const labels[] = {EACH_OPCODE(LABEL)};
    Value first_words[STACK_FIRST_WORDS];
    MachineStack stack = {first_words, first_words, first_words + STACK_FIRST_WORDS};
    push(&stack, &alone[OP_STOP], NULL);
    Value value = VALUE_UNSET; // for a receiver
    const Environment *thunk;
    DISPATCH();

do_ACCESS:
    thunk = thunk_at(environment, pc->operand);
    pc = thunk->code;
    environment = thunk->captured;
    DISPATCH();
do_PUSH:
do_AWAIT:
    push(&stack, pc + 1, environment);
    ADVANCE(pc->operand);
do_GRAB:
    if (UNLIKELY(is_receiver(top_code(&stack)))) {
        value = (Value)NEW(Function, enter, pc + 1, environment);
        DELIVER();
    }
    environment = grab(&stack, environment);
    ADVANCE(1);
do_PASS:
    thunk = thunk_at(environment, pc->operand);
    push(&stack, thunk->code, thunk->captured);
    ADVANCE(1);
do_TIE:
    environment = tie(&stack, pc->operand, environment);
    ADVANCE(1);
do_CONST:
    value = pc->operand;
    DELIVER();
do_GET:
    value = store_get((const Reference *)pc->operand);
    DELIVER();
do_VALUE:
    value = (Value)environment;
    DELIVER();
apply_to_thunk:
    if (is_closure_of(value, enter)) {
        environment = grab(&stack, ((const Function *)value)->environment);
        pc = ((const Function *)value)->body;
        DISPATCH();
    }
    if (UNLIKELY(!is_function(value)))
        error_not_function(value);
    environment = pop(&stack);
    push(&stack, &alone[OP_CALL], (Environment *)value);
    DISPATCH();
do_STOP:
    return (Halt){VALUE_UNSET, value};
do_CALL:
    ASSUME(environment); // the host function
    if (top_code(&stack) == &alone[OP_STOP])
        return (Halt){(Value)environment, value};
    value = apply((Value)environment, value);
    DELIVER();
do_IF:
    if (is_true(value))
        ADVANCE(1);
    ADVANCE(pc->operand);
do_DROP:
    ADVANCE(1);
do_SET:
    store_set((Reference *)pc->operand, value);
    DELIVER();
do_HOLD:
    push(&stack, &alone[pc->operand], (Environment *)value);
    ADVANCE(1);
#define UNARY(name, spelling, host)              \
    do_##name : value = primitive_##host(value); \
    DELIVER();
#define BINARY(name, spelling, host)                                 \
    do_##name : value = primitive_##host((Value)environment, value); \
    DELIVER();
    UNARY_HOSTS(UNARY)
    BINARY_HOSTS(BINARY)
}
// NOLINTEND(clang-analyzer-core.*)

static Value enter(Value self, Value argument) {
    const Function *function = (const Function *)self;
    Environment *inner = extend(&alone[OP_VALUE], (Environment *)argument, function->environment);
    return machine_finish(execute(function->body, inner));
}

static void compile(Listing *code, const Term *term);

// AWAIT(receiver(operand); C(rest)); C(term), where `rest` may be absent.
static void compile_await(Listing *code, const Term *term, Opcode receiver, uintptr_t operand,
                          const Term *rest) {
    size_t await = listing_add(code, OP_AWAIT, 0);
    listing_add(code, receiver, operand);
    if (rest)
        compile(code, rest);
    listing_end_block(code, await);
    compile(code, term);
}

static void compile_argument(Listing *code, const Term *term) {
    if (term->kind == TERM_VARIABLE) {
        listing_add(code, OP_PASS, term->variable.index);
        return;
    }
    size_t opener = listing_add(code, OP_PUSH, 0);
    compile(code, term);
    listing_end_block(code, opener);
}

static void compile_application(Listing *code, const Term *term) {
#define RECEIVER(name, ...) [HOST_##name] = OP_##name,
    static const Opcode receivers[HOST_COUNT] = {FIRST_ORDER_HOSTS(RECEIVER)};
    const Host *host = term_first_order_call(term);
    const Term *last = term->apply.argument;
    if (!host) {
        compile_argument(code, last);
        compile(code, term->apply.function);
    } else if (host->arity == 1) {
        compile_await(code, last, receivers[host->id], 0, NULL);
    } else {
        compile_await(code, term->apply.function->apply.argument, OP_HOLD, receivers[host->id],
                      last);
    }
}

static void compile_if(Listing *code, const Term *term) {
    size_t await = listing_add(code, OP_AWAIT, 0);
    size_t branch = listing_add(code, OP_IF, 0);
    compile(code, term->branch.then);
    listing_end_block(code, branch);
    compile(code, term->branch.otherwise);
    listing_end_block(code, await);
    compile(code, term->branch.test);
}

static void compile(Listing *code, const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
        listing_add(code, OP_CONST, term->constant);
        break;
    case TERM_VARIABLE:
        listing_add(code, OP_ACCESS, term->variable.index);
        break;
    case TERM_LAMBDA:
        listing_add(code, OP_GRAB, 0);
        compile(code, term->lambda.body);
        break;
    case TERM_IF:
        compile_if(code, term);
        break;
    case TERM_LETREC:
        for (size_t i = 0; i < term->letrec.count; i++)
            compile_argument(code, term->letrec.bindings[i].value);
        listing_add(code, OP_TIE, term->letrec.count);
        compile(code, term->letrec.body);
        break;
    case TERM_GET:
        listing_add(code, OP_GET, (uintptr_t)term->get.reference);
        break;
    case TERM_SET:
        compile_await(code, term->set.value, OP_SET, (uintptr_t)term->set.reference, NULL);
        break;
    case TERM_SEQUENCE:
        compile_await(code, term->sequence.first, OP_DROP, 0, term->sequence.second);
        break;
    default:
        compile_application(code, term);
    }
}

static void *load(const Term *term, const Variant *variant) {
#define MNEMONIC(name, operand) [OP_##name] = {#name, OPERAND_##operand},
#define PRIMITIVE(name, ...) [OP_##name] = {#name},
    static const Mnemonic mnemonics[] = {FIRST_ORDER_HOSTS(PRIMITIVE) INSTRUCTIONS(MNEMONIC)};
    (void)variant;
    Listing *code = NEW(Listing, mnemonics);
    compile(code, term);
    return code;
}

static Value run(void *code) {
    const MachineInstruction *start = ((const Listing *)code)->instructions;
    return machine_finish(execute(start, NEW(Environment, start)));
}

static const Evaluator kam = {
    .name = "kam",
    .family = "machines",
    .strategy = STRATEGY_NAME,
    .summary = "Krivine's machine: call by name, with thunks that are never updated",
    .native = NATIVE_ALL & ~(NATIVE_LET | NATIVE_ESCAPE),
    .features = FEATURE_COUNTS_BETA | FEATURE_COUNTS_TRANSITIONS,
    .load = load,
    .run = run,
    .print = listing_print,
    .size = listing_size,
};
REGISTER_EVALUATOR(kam)
