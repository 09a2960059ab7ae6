// The SECD machine with its dump merged into the stack (Balabonski, "Implementing the λ-calculus",
// section 2).
//
//     C(n)          = ACCESS(n)                   C(t u)   = C(t); C(u); APPLY
//     C(λ.t)        = CLOSURE(C(t); RETURN)       C(t + u) = C(t); C(u); ADD
//     C(let t in u) = C(t); LET; C(u); ENDLET     C(N)     = CONST(N)
//
//     code            env   stack                   code  env    stack
//     ACCESS(n); c    e     s                       c     e      e[n]·s
//     CLOSURE(c'); c  e     s                       c     e      <c', e>·s
//     APPLY; c        e     v·<c', e'>·s            c'    v·e'   (c, e)·s
//     RETURN; c       e     v·(c', e')·s            c'    e'     v·s
//     LET; c          e     v·s                     c     v·e    s
//     ENDLET; c       v·e   s                       c     e      s
//     TAILAPPLY       e     v·<c', e'>·s            c'    v·e'   s
//
// TAILAPPLY replaces an APPLY that only ENDLET and RETURN would follow. The rest of the language:
//
//     C(if t then u else v)    = C(t); IF(C(u)); ELSE(C(v))
//     C(let rec t1 .. tn in u) = DUMMY(n); C(t1); ..; C(tn); TIE(n); C(u); ENDLET; ..; ENDLET
//     C(begin t; u end)        = C(t); DROP; C(u)
//     C(!r) = GET(r)           C(r := t) = C(t); SET(r)
#include "variants/first_order.h"
#include "variants/machines/machine.h"
#include "variants/rows.h"

// Name, and kind of operand. The first-order host functions follow them.
#define INSTRUCTIONS(X) \
    X(CONST, CONSTANT)  \
    X(ACCESS, NUMBER)   \
    X(CLOSURE, BLOCK)   \
    X(APPLY, NONE)      \
    X(TAILAPPLY, NONE)  \
    X(RETURN, NONE)     \
    X(LET, NONE)        \
    X(ENDLET, NONE)     \
    X(IF, BLOCK)        \
    X(ELSE, BLOCK)      \
    X(DUMMY, NUMBER)    \
    X(TIE, NUMBER)      \
    X(DROP, NONE)       \
    X(GET, REFERENCE)   \
    X(SET, REFERENCE)   \
    X(ROW, CONSTANT)    \
    X(STOP, NONE)

#define OPCODE(name, ...) OP_##name,
typedef enum { INSTRUCTIONS(OPCODE) FIRST_ORDER_HOSTS(OPCODE) } Opcode;

#define MNEMONIC(name, operand) {#name, OPERAND_##operand},
#define PRIMITIVE(name, ...) {#name, OPERAND_NONE},
static const Mnemonic mnemonics[] = {INSTRUCTIONS(MNEMONIC) FIRST_ORDER_HOSTS(PRIMITIVE)};

typedef struct Environment {
    Value value;
    struct Environment *next;
} Environment;

typedef struct {
    Code code;
    const MachineInstruction *body;
    Environment *environment;
} Function;

static Value enter(Value self, Value argument);

// NOLINTBEGIN(clang-analyzer-core.*): it tries instructions in orders that `compile` never makes.
INLINE Environment *extend(Value value, Environment *environment) {
    COUNT(beta);
    return NEW(Environment, value, environment);
}

INLINE Value element(const Environment *environment, size_t index) {
    for (; index > 0; index--)
        environment = environment->next;
    return environment->value;
}

INLINE void push(MachineStack *stack, Value value) {
    stack_make_room(stack);
    *stack->top++ = value;
}

INLINE Value pop(MachineStack *stack) {
    return *--stack->top;
}

// The top of the stack is in `top`, and the rest in `stack`. A pair (c, e) takes two places.
static __attribute__((noinline)) Halt execute(const MachineInstruction *pc,
                                              Environment *environment) {
#define LABEL(name, ...) &&do_##name,
    static const void *const labels[] = {INSTRUCTIONS(LABEL) FIRST_ORDER_HOSTS(LABEL)};
    static const MachineInstruction stop = {OP_STOP};
    Value first_words[STACK_FIRST_WORDS];
    MachineStack stack = {first_words, first_words, first_words + STACK_FIRST_WORDS};
    push(&stack, (Value)&stop);
    Value top = (Value)environment;
    Value function;
    DISPATCH();

do_STOP:
    return (Halt){VALUE_UNSET, top};
do_CONST:
    push(&stack, top);
    top = pc->operand;
    ADVANCE(1);
do_ACCESS:
    push(&stack, top);
    top = element(environment, pc->operand);
    ADVANCE(1);
do_CLOSURE:
    push(&stack, top);
    top = (Value)NEW(Function, enter, pc + 1, environment);
    ADVANCE(pc->operand);
do_APPLY:
    function = pop(&stack);
    if (UNLIKELY(!is_closure_of(function, enter))) {
        top = apply(function, top);
        ADVANCE(1);
    }
    COUNT(applications);
    *stack.top++ = (Value)(pc + 1);
    Environment *caller = environment;
    environment = extend(top, ((const Function *)function)->environment);
    top = (Value)caller;
    pc = ((const Function *)function)->body;
    DISPATCH();
do_TAILAPPLY:
    function = pop(&stack);
    if (LIKELY(is_closure_of(function, enter))) {
        COUNT(applications);
        environment = extend(top, ((const Function *)function)->environment);
        top = pop(&stack);
        pc = ((const Function *)function)->body;
        DISPATCH();
    }
    if (stack.top[-2] == (Value)&stop)
        return (Halt){function, top};
    top = apply(function, top); // and return it
do_RETURN:
    environment = (Environment *)pop(&stack);
    pc = (const MachineInstruction *)pop(&stack);
    DISPATCH();
do_LET:
    environment = extend(top, environment);
    top = pop(&stack);
    ADVANCE(1);
do_ENDLET:
    environment = environment->next;
    ADVANCE(1);
do_IF:
    if (is_true(top)) {
        top = pop(&stack);
        ADVANCE(1);
    }
    top = pop(&stack);
    ADVANCE(pc->operand + 1); // into the ELSE
do_ELSE:
    ADVANCE(pc->operand);
do_DUMMY:
    for (size_t i = 0; i < pc->operand; i++)
        environment = extend(VALUE_UNSET, environment);
    ADVANCE(1);
do_TIE:
    for (Environment *cell = environment; cell->value == VALUE_UNSET; cell = cell->next) {
        cell->value = top;
        top = pop(&stack);
    }
    ADVANCE(1);
do_DROP:
    top = pop(&stack);
    ADVANCE(1);
do_GET:
    push(&stack, top);
    top = store_get((const Reference *)pc->operand);
    ADVANCE(1);
do_SET:
    store_set((Reference *)pc->operand, top);
    ADVANCE(1);
do_ROW: // a row of the library, on all its operands
    push(&stack, top);
    const Host *row = (const Host *)pc->operand;
    top = row->body(row, stack.top - row->arity);
    stack.top -= row->arity;
    ADVANCE(1);
#define UNARY(name, spelling, host)          \
    do_##name : top = primitive_##host(top); \
    ADVANCE(1);
#define BINARY(name, spelling, host)                      \
    do_##name : top = primitive_##host(pop(&stack), top); \
    ADVANCE(1);
    UNARY_HOSTS(UNARY)
    BINARY_HOSTS(BINARY)
}
// NOLINTEND(clang-analyzer-core.*)

static Value enter(Value self, Value argument) {
    const Function *function = (const Function *)self;
    return machine_finish(execute(function->body, extend(argument, function->environment)));
}

// The instruction of each first-order host function.
#define HOST_OPCODE(name, ...) [HOST_##name] = OP_##name,
static const Opcode host_opcodes[HOST_COUNT] = {FIRST_ORDER_HOSTS(HOST_OPCODE)};

// C(term), followed by a return if it is in `tail` position.
static void compile(Listing *code, const Term *term, bool tail);

static void compile_block(Listing *code, Opcode opcode, const Term *term, bool tail) {
    size_t opener = listing_add(code, opcode, 0);
    compile(code, term, tail);
    listing_end_block(code, opener);
}

static void compile_result(Listing *code, Opcode opcode, uintptr_t operand, bool tail) {
    listing_add(code, opcode, operand);
    if (tail)
        listing_add(code, OP_RETURN, 0);
}

static void compile_application(Listing *code, const Term *term, bool tail) {
    const Host *row = term_row_call(term);
    if (row) {
        const Term **operands = term_row_operands(term, row);
        for (int i = 0; i < row->arity; i++)
            compile(code, operands[i], false);
        compile_result(code, OP_ROW, (Value)row, tail);
        return;
    }
    const Host *host = term_first_order_call(term);
    if (!host)
        compile(code, term->apply.function, false);
    else if (host->arity == 2)
        compile(code, term->apply.function->apply.argument, false);
    compile(code, term->apply.argument, false);
    if (host)
        compile_result(code, host_opcodes[host->id], 0, tail);
    else
        listing_add(code, tail ? OP_TAILAPPLY : OP_APPLY, 0);
}

static void compile_scope(Listing *code, size_t bindings, const Term *body, bool tail) {
    compile(code, body, tail);
    for (size_t i = 0; !tail && i < bindings; i++)
        listing_add(code, OP_ENDLET, 0);
}

static void compile_letrec(Listing *code, const Term *term, bool tail) {
    listing_add(code, OP_DUMMY, term->letrec.count);
    for (size_t i = 0; i < term->letrec.count; i++)
        compile(code, term->letrec.bindings[i].value, false);
    listing_add(code, OP_TIE, term->letrec.count);
    compile_scope(code, term->letrec.count, term->letrec.body, tail);
}

static void compile(Listing *code, const Term *term, bool tail) {
    switch (term->kind) {
    case TERM_CONSTANT:
        compile_result(code, OP_CONST, term->constant, tail);
        break;
    case TERM_VARIABLE:
        compile_result(code, OP_ACCESS, term->variable.index, tail);
        break;
    case TERM_LAMBDA:
        compile_block(code, OP_CLOSURE, term->lambda.body, true);
        if (tail)
            listing_add(code, OP_RETURN, 0);
        break;
    case TERM_IF:
        compile(code, term->branch.test, false);
        compile_block(code, OP_IF, term->branch.then, tail);
        compile_block(code, OP_ELSE, term->branch.otherwise, tail);
        break;
    case TERM_LET:
        compile(code, term->let.value, false);
        listing_add(code, OP_LET, 0);
        compile_scope(code, 1, term->let.body, tail);
        break;
    case TERM_LETREC:
        compile_letrec(code, term, tail);
        break;
    case TERM_GET:
        compile_result(code, OP_GET, (uintptr_t)term->get.reference, tail);
        break;
    case TERM_SET:
        compile(code, term->set.value, false);
        compile_result(code, OP_SET, (uintptr_t)term->set.reference, tail);
        break;
    case TERM_SEQUENCE:
        compile(code, term->sequence.first, false);
        listing_add(code, OP_DROP, 0);
        compile(code, term->sequence.second, tail);
        break;
    default:
        compile_application(code, term, tail);
    }
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    Listing *code = NEW(Listing, mnemonics);
    compile(code, term, false);
    listing_add(code, OP_STOP, 0);
    return code;
}

static Value run(void *code) {
    const MachineInstruction *start = ((const Listing *)code)->instructions;
    return machine_finish(execute(start, NEW(Environment, (Value)start)));
}

static const Evaluator secd = {
    .name = "secd",
    .family = "machines",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "the SECD machine: stack code, with a tail apply",
    .native = NATIVE_ALL & ~NATIVE_ESCAPE,
    .features = FEATURE_COUNTS_BETA | FEATURE_COUNTS_TRANSITIONS,
    .load = load,
    .run = run,
    .print = listing_print,
    .size = listing_size,
};
REGISTER_EVALUATOR(secd)
