// Sestoft's machine for call by need ("Deriving a lazy abstract machine", 1997): Krivine's, with
// suspensions in a heap and a marker #p on the stack for each that is being evaluated. code.h has
// the code. E|c is the environment E trimmed to the slots that the code c reads.
//
//     code          heap             stack      code  env       heap             stack
//     DELAY(c'); c                   s          c     E         p = (c', E|c')   p·s
//     PASS(x); c                     s          c     E                          E[x]·s
//     GRAB(x); c                     p·s        c     E[x = p]                   s
//     ENTER(x)      E[x] = (c', E')  s          c'    E'        E[x] = hole      #E[x]·s
//     a value v                      #p·s       v               p = v            s
//     AWAIT(c'); c                   s          c     E                          (c', E|c')·s
//     a value v                      (c', E')·s c'    E' and v                   s
//
// A loop over a stream keeps nothing that it has passed. That takes the trimming; the hole, which
// lets go of a suspension's environment as it starts; and one marker for a suspension that ends by
// entering another. An environment is thus always copied out of the heap or the stack, so there is
// one array for it, and binding a variable allocates nothing.
//
// An argument that is a constant or an abstraction is passed as its value. A host function that
// finds an argument on top forces it, under the receiver CALL.
#include <string.h>

#include "core/syntax/scope.h"
#include "variants/machines/machine.h"
#include "variants/machines/sestoft/code.h"

// In place of a function's Code, one of these says that an object is a suspension.
//
// Through a reference a program can come to a suspension that it is evaluating, or has left by an
// escape. So where there are assignments, one keeps its environment until it has a value.
enum { EVALUATED, WAITING, WAITING_TO_RESTART, ENTERED, SAME_AS_ANOTHER, SUSPENSION_STATES };

typedef struct Suspension {
    uintptr_t state;
    union {
        const LazyInstruction *body;
        Value value; // once EVALUATED; or the suspension that it is the same as
    };
    Value captured[];
} Suspension;

typedef struct {
    Code code;
    const LazyInstruction *grab;
    Value captured[];
} Function;

// The top words of a marker and of a receiver, which no value is: the immediates after the last.
#define MARKER (VALUE_UNSET + TAG_MASK + 1)
#define RECEIVER (MARKER + TAG_MASK + 1)

// Nothing in it is live while a host function runs, so nested runs share it.
static Value *shared_environment;
static size_t environment_slots;

// The collector is conservative: one stale word, in a dead slot or where the C compiler once saved
// a register, would keep a stream from there on. So every so often the machine pauses before it
// enters a suspension, when no slot is live, and goes on with clean slots in a clean C frame.
enum { ENTRIES_BETWEEN_PAUSES = 2000, FRAME_BYTES = 512 };
static size_t entries_until_pause;

static __attribute__((noinline)) void wipe_slots_and_frame(void) {
    char below[FRAME_BYTES];
    explicit_bzero(below, sizeof below);
    memset(shared_environment, 0, environment_slots * sizeof(Value));
    entries_until_pause = ENTRIES_BETWEEN_PAUSES + environment_slots;
}

// In place of a Halt's function. Its argument is the suspension.
#define PAUSED VALUE_NIL

static Value enter(Value self, Value argument);

// NOLINTBEGIN(clang-analyzer-core.*): it tries instructions in orders that code.c never makes.
#define FOR_EACH_LIVE_SLOT(code)                                       \
    for (const Trimmer *part = (code)->live; part; part = part->lower) \
        for (uint64_t mask = part->mask; mask; mask &= mask - 1)
#define LIVE_SLOT (part->first + (size_t)__builtin_ctzll(mask))

INLINE void save(const LazyInstruction *code, const Value *environment, Value *saved) {
    FOR_EACH_LIVE_SLOT(code) {
        *saved++ = environment[LIVE_SLOT];
    }
}

INLINE void restore(const LazyInstruction *code, Value *environment, const Value *saved) {
    FOR_EACH_LIVE_SLOT(code) {
        environment[LIVE_SLOT] = *saved++;
    }
}

INLINE void restore_and_clear(const LazyInstruction *code, Value *environment, Value *saved) {
    FOR_EACH_LIVE_SLOT(code) {
        environment[LIVE_SLOT] = *saved;
        *saved++ = 0;
    }
}

// A Function or a Suspension, with room for what `code` reads.
INLINE Suspension *reserve(uintptr_t first_word, const LazyInstruction *code) {
    Suspension *object = heap_alloc(sizeof *object + code->live_count * sizeof(Value));
    object->state = first_word;
    object->body = code;
    return object;
}

INLINE Value capture(uintptr_t first_word, const LazyInstruction *code, const Value *environment) {
    Suspension *object = reserve(first_word, code);
    save(code, environment, object->captured);
    return (Value)object;
}

INLINE bool is_suspension(Value value) {
    return is_function(value) && ((const Suspension *)value)->state < SUSPENSION_STATES;
}

// The old words are wiped, since the first of them are in a frame that the collector goes on
// scanning.
static __attribute__((noinline, cold)) Value *moved_to_larger(Value *base, size_t words) {
    Value *larger = machine_stack_doubled(base, words);
    memset(base, 0, words * sizeof(Value));
    return larger;
}

INLINE void make_room(MachineStack *stack, size_t needed) {
    while (UNLIKELY(stack->top + needed > stack->limit)) {
        size_t used = (size_t)(stack->top - stack->base);
        size_t words = (size_t)(stack->limit - stack->base);
        stack->base = moved_to_larger(stack->base, words);
        stack->top = stack->base + used;
        stack->limit = stack->base + 2 * words;
    }
}

INLINE void push(MachineStack *stack, Value argument) {
    make_room(stack, 1);
    *stack->top++ = argument;
}

// It clears the word, which the collector would take for live.
INLINE Value pop(MachineStack *stack) {
    Value word = *--stack->top;
    *stack->top = 0;
    return word;
}

// Over `held` words, for which it returns the room.
INLINE Value *push_frame(MachineStack *stack, size_t held, const void *subject, Value kind) {
    make_room(stack, held + 2);
    Value *room = stack->top;
    room[held] = (Value)subject;
    room[held + 1] = kind;
    stack->top += held + 2;
    return room;
}

INLINE void *pop_frame(MachineStack *stack) {
    stack->top--;
    return (void *)pop(stack);
}

INLINE void await(MachineStack *stack, const LazyInstruction *resume, const Value *environment) {
    save(resume, environment, push_frame(stack, resume->live_count, resume, RECEIVER));
}

// Returns the code of a suspension that is WAITING or WAITING_TO_RESTART.
INLINE const LazyInstruction *start(MachineStack *stack, Suspension *suspension,
                                    Value *environment) {
    const LazyInstruction *body = suspension->body;

    if (suspension->state == WAITING_TO_RESTART) {
        restore(body, environment, suspension->captured);
    } else {
        restore_and_clear(body, environment, suspension->captured);
        if (stack->top[-1] == MARKER) {
            *suspension = (Suspension){SAME_AS_ANOTHER, .value = stack->top[-2]};
            return body;
        }
        suspension->state = ENTERED;
    }
    push_frame(stack, 0, suspension, MARKER);
    return body;
}

// Returns the value that stands, which is the first that the suspension was given.
INLINE Value update(Suspension *suspension, Value value) {
    if (suspension->state == EVALUATED)
        return suspension->value;
    if (suspension->state == WAITING_TO_RESTART)
        for (size_t i = suspension->body->live_count; i-- > 0;)
            ((volatile Value *)suspension->captured)[i] = 0; // too few for a call of memset
    *suspension = (Suspension){EVALUATED, .value = value};
    return value;
}

// Gives `value` to the top of the stack. Each instruction has its own copy of the jump.
#define DELIVER()                      \
    do {                               \
        if (stack.top[-1] == MARKER)   \
            goto update;               \
        if (stack.top[-1] != RECEIVER) \
            goto apply_to_argument;    \
        pc = pop_frame(&stack);        \
        DISPATCH();                    \
    } while (0)

#define GO_TO(code)  \
    do {             \
        pc = (code); \
        DISPATCH();  \
    } while (0)

static __attribute__((noinline)) Halt execute(const LazyInstruction *pc, MachineStack *kept) {
#define LABEL(name) &&do_##name,
#define HOST_LABEL(name, ...) &&do_##name,
#define CONSTANT_LABEL(name, ...) &&do_##name##_CONSTANT,
    static const void *const labels[] = {CONTROL_INSTRUCTIONS(LABEL) FIRST_ORDER_HOSTS(HOST_LABEL)
                                             BINARY_HOSTS(CONSTANT_LABEL)};
    static const LazyInstruction call = {LAZY_CALL};
    MachineStack stack = *kept;
    Value *const environment = shared_environment;
    Value value = VALUE_UNSET; // for a receiver
    DISPATCH();

do_DELAY:
    push(&stack, capture(pc->restarts ? WAITING_TO_RESTART : WAITING, pc->inner, environment));
    GO_TO(pc->next);
do_CLOSE:
    push(&stack, capture((uintptr_t)enter, pc->inner, environment));
    GO_TO(pc->next);
do_PASS:
    push(&stack, environment[pc->slot]);
    GO_TO(pc->next);
do_PUSH:
    push(&stack, pc->constant);
    GO_TO(pc->next);
do_GRAB:
    if (UNLIKELY(stack.top[-1] == MARKER || stack.top[-1] == RECEIVER)) {
        value = capture((uintptr_t)enter, pc, environment);
        DELIVER();
    }
    COUNT(applications);
    COUNT(beta);
    environment[pc->slot] = pop(&stack);
    GO_TO(pc->next);
do_CONST:
    value = pc->constant;
    DELIVER();
do_FORCE:
    value = environment[pc->slot];
    pc = pc->next;
    if (is_suspension(value)) {
        if (((const Suspension *)value)->state != EVALUATED) {
            await(&stack, pc, environment);
            goto demand;
        }
        value = ((const Suspension *)value)->value;
    }
    environment[pc->slot] = value;
    GO_TO(pc->next);
do_ENTER:
    value = environment[pc->slot];
demand:
    while (is_suspension(value)) {
        Suspension *suspension = (Suspension *)value;
        if (suspension->state == WAITING || suspension->state == WAITING_TO_RESTART) {
            if (LIKELY(--entries_until_pause > 0))
                GO_TO(start(&stack, suspension, environment));
            *kept = stack;
            return (Halt){PAUSED, value};
        }
        if (UNLIKELY(suspension->state == ENTERED))
            fail(STATUS_DEPTH, "black hole: a value depends on itself");
        value = suspension->value;
    }
    DELIVER();
update:
    COUNT(transitions);
    value = update(pop_frame(&stack), value);
    DELIVER();
apply_to_argument:
    if (LIKELY(is_closure_of(value, enter))) {
        pc = ((const Function *)value)->grab;
        restore(pc, environment, ((const Function *)value)->captured);
        COUNT(transitions);
        goto do_GRAB;
    }
    if (UNLIKELY(!is_function(value)))
        error_not_function(value);
    Value operand = pop(&stack);
    *push_frame(&stack, 1, &call, RECEIVER) = value;
    value = operand;
    goto demand;
do_CALL:
    if (stack.top == stack.base + 3) // the host function, over STOP
        return (Halt){pop(&stack), value};
    value = apply(pop(&stack), value);
    DELIVER();
do_STOP:
    return (Halt){VALUE_UNSET, value};
do_AWAIT:
    await(&stack, pc->inner, environment);
    GO_TO(pc->next);
do_RESUME:
    stack.top -= pc->live_count;
    restore_and_clear(pc, environment, stack.top);
    environment[pc->slot] = value;
    GO_TO(pc->next);
do_IF:
    if (is_true(environment[pc->slot]))
        GO_TO(pc->next);
    GO_TO(pc->inner);
do_RESERVE:
    COUNT(beta);
    environment[pc->slot] = (Value)reserve((uintptr_t)enter, pc->inner);
    GO_TO(pc->next);
do_FILL:
    save(pc->inner, environment, ((Function *)environment[pc->slot])->captured);
    GO_TO(pc->next);
do_LOAD:
    environment[pc->slot] = pc->constant;
    GO_TO(pc->next);
do_GET:
    environment[pc->slot] = store_get(pc->reference);
    GO_TO(pc->next);
do_SET:
    store_set(pc->reference, environment[pc->slot]);
    GO_TO(pc->next);
#define OPERATION(label, ...)            \
    label:                               \
    environment[pc->slot] = __VA_ARGS__; \
    GO_TO(pc->next);
#define UNARY(name, spelling, host) OPERATION(do_##name, primitive_##host(environment[pc->slot]))
#define BINARY(name, spelling, host)                                                         \
    OPERATION(do_##name, primitive_##host(environment[pc->slot], environment[pc->slot + 1])) \
    OPERATION(do_##name##_CONSTANT, primitive_##host(environment[pc->slot], pc->constant))
    UNARY_HOSTS(UNARY)
    BINARY_HOSTS(BINARY)
}

static __attribute__((noinline)) Halt execute_with_pauses(const LazyInstruction *pc) {
    static const LazyInstruction stop = {LAZY_STOP};
    static const LazyInstruction enter_first_slot = {LAZY_ENTER};
    Value first_words[STACK_FIRST_WORDS];
    MachineStack stack = {first_words, first_words, first_words + STACK_FIRST_WORDS};
    push_frame(&stack, 0, &stop, RECEIVER);
    Halt halt = execute(pc, &stack);
    while (halt.function == PAUSED) {
        if (stack.base == first_words)
            memset(stack.top, 0, (size_t)(stack.limit - stack.top) * sizeof(Value));
        wipe_slots_and_frame();
        shared_environment[0] = halt.argument;
        halt = execute(&enter_first_slot, &stack);
    }
    return halt;
}

static Value enter(Value self, Value argument) {
    const Function *function = (const Function *)self;
    COUNT(beta);
    restore(function->grab, shared_environment, function->captured);
    shared_environment[function->grab->slot] = argument;
    return machine_finish(execute_with_pauses(function->grab->next));
}
// NOLINTEND(clang-analyzer-core.*)

typedef struct {
    Term term; // first, so that the code prints as a term
    const LazyInstruction *start;
} Program;

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    if (scope_free_names(term).count > 0) // for `compile --open`, which only prints it
        return NEW(Program, *term);
    size_t slots;
    Program *program = NEW(Program, *term, sestoft_compile(term, &slots));
    if (slots > environment_slots) {
        shared_environment = NEW_ARRAY(Value, slots);
        environment_slots = slots;
    }
    return program;
}

static Value run(void *code) {
    wipe_slots_and_frame();
    return machine_finish(execute_with_pauses(((const Program *)code)->start));
}

static const Evaluator sestoft = {
    .name = "sestoft",
    .family = "machines",
    .strategy = STRATEGY_NEED,
    .summary = "Sestoft's machine: call by need, with trimmed environments",
    .native = NATIVE_ALL & ~(NATIVE_LET | NATIVE_ESCAPE),
    .features = FEATURE_COUNTS_BETA | FEATURE_COUNTS_TRANSITIONS,
    .load = load,
    .run = run,
};
REGISTER_EVALUATOR(sestoft)
