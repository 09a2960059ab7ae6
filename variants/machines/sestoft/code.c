// Code is made from its end backwards, so that each instruction knows what is live after it.
#include "variants/machines/sestoft/code.h"

#include "core/base/limits.h"

// Operands nest this deep in slots, and then wait on the stack.
enum { OPERAND_SLOTS = 4 };

typedef struct {
    bool assigns; // the program has a `:=`
    size_t slots;
    size_t trimmers; // made so far
    size_t most_trimmers;
} LazyCompiler;

static const Trimmer *trimmer_new(LazyCompiler *compiler, uint64_t mask, size_t first,
                                  const Trimmer *lower) {
    if (++compiler->trimmers > compiler->most_trimmers)
        fail(STATUS_TOO_LARGE, "code too large: the closures pass the limit of %zu trimmers",
             compiler->most_trimmers);
    return NEW(Trimmer, mask, first, lower);
}

static const Trimmer *united(LazyCompiler *compiler, const Trimmer *left, const Trimmer *right) {
    if (!left || !right || left == right)
        return left ? left : right;
    if (left->first < right->first)
        return united(compiler, right, left);
    bool level = left->first == right->first;
    uint64_t mask = left->mask | (level ? right->mask : 0);
    const Trimmer *lower = united(compiler, left->lower, level ? right->lower : right);
    if (mask == left->mask && lower == left->lower)
        return left;
    return trimmer_new(compiler, mask, left->first, lower);
}

static const Trimmer *with(LazyCompiler *compiler, const Trimmer *set, size_t slot) {
    size_t bit = slot % TRIMMER_SLOTS;
    return united(compiler, set, NEW(Trimmer, (uint64_t)1 << bit, slot - bit));
}

// Slots are written in rising order, so `slot` is the highest that `set` can have.
static const Trimmer *without(LazyCompiler *compiler, const Trimmer *set, size_t slot) {
    uint64_t bit = (uint64_t)1 << slot % TRIMMER_SLOTS;
    if (!set || set->first + TRIMMER_SLOTS <= slot || !(set->mask & bit))
        return set;
    return set->mask == bit ? set->lower
                            : trimmer_new(compiler, set->mask ^ bit, set->first, set->lower);
}

static LazyInstruction *instruction(LazyCompiler *compiler, LazyOpcode opcode, size_t slot,
                                    const Trimmer *live, const LazyInstruction *next) {
    size_t count = 0;
    for (const Trimmer *part = live; part; part = part->lower)
        count += (size_t)__builtin_popcountll(part->mask);
    if (slot >= compiler->slots)
        compiler->slots = slot + 1;
    return NEW(LazyInstruction, opcode, .slot = (uint32_t)slot, live, count, next);
}

static LazyInstruction *reading(LazyCompiler *compiler, LazyOpcode opcode, size_t slot,
                                const LazyInstruction *next) {
    return instruction(compiler, opcode, slot, with(compiler, next ? next->live : NULL, slot),
                       next);
}

static LazyInstruction *writing(LazyCompiler *compiler, LazyOpcode opcode, size_t slot,
                                const LazyInstruction *next) {
    return instruction(compiler, opcode, slot, without(compiler, next->live, slot), next);
}

static LazyInstruction *containing(LazyCompiler *compiler, LazyOpcode opcode, size_t slot,
                                   const LazyInstruction *inner, const LazyInstruction *next) {
    LazyInstruction *outer =
        instruction(compiler, opcode, slot, united(compiler, next->live, inner->live), next);
    outer->inner = inner;
    return outer;
}

static const LazyInstruction *with_constant(LazyInstruction *made, Value constant) {
    made->constant = constant;
    return made;
}

static size_t slot_of(const Term *variable, size_t depth) {
    return depth - 1 - variable->variable.index;
}

static const LazyInstruction *compile(LazyCompiler *compiler, const Term *term, size_t depth);
static const LazyInstruction *compile_value(LazyCompiler *compiler, const Term *term, size_t depth,
                                            size_t slot, const LazyInstruction *next);

static const LazyInstruction *compile_operation(LazyCompiler *compiler, const Term *term,
                                                size_t depth, size_t slot,
                                                const LazyInstruction *next) {
#define ON_SLOTS(name, ...) [HOST_##name] = LAZY_##name,
#define ON_CONSTANT(name, ...) [HOST_##name] = LAZY_##name##_CONSTANT,
    static const LazyOpcode on_slots[HOST_COUNT] = {FIRST_ORDER_HOSTS(ON_SLOTS)};
    static const LazyOpcode on_constant[HOST_COUNT] = {BINARY_HOSTS(ON_CONSTANT)};
    const Host *host = term_first_order_call(term);
    const Term *last = term->apply.argument;
    if (host->arity == 1)
        return compile_value(compiler, last, depth, slot,
                             reading(compiler, on_slots[host->id], slot, next));
    if (last->kind == TERM_CONSTANT) {
        next = with_constant(reading(compiler, on_constant[host->id], slot, next), last->constant);
    } else {
        const Trimmer *live = with(compiler, with(compiler, next->live, slot), slot + 1);
        next = compile_value(compiler, last, depth, slot + 1,
                             instruction(compiler, on_slots[host->id], slot, live, next));
    }
    return compile_value(compiler, term->apply.function->apply.argument, depth, slot, next);
}

static const LazyInstruction *compile_value(LazyCompiler *compiler, const Term *term, size_t depth,
                                            size_t slot, const LazyInstruction *next) {
    if (term->kind == TERM_CONSTANT)
        return with_constant(writing(compiler, LAZY_LOAD, slot, next), term->constant);
    if (term->kind == TERM_GET)
        return with_constant(writing(compiler, LAZY_GET, slot, next), (Value)term->get.reference);
    if (term->kind == TERM_SET) {
        next = with_constant(reading(compiler, LAZY_SET, slot, next), (Value)term->set.reference);
        return compile_value(compiler, term->set.value, depth, slot, next);
    }
    if (term_first_order_call(term) && slot + 1 < depth + OPERAND_SLOTS)
        return compile_operation(compiler, term, depth, slot, next);
    const LazyInstruction *resume = writing(compiler, LAZY_RESUME, slot, next);
    if (term->kind == TERM_VARIABLE)
        return reading(compiler, LAZY_FORCE, slot_of(term, depth), resume);
    return containing(compiler, LAZY_AWAIT, 0, resume, compile(compiler, term, depth));
}

static const LazyInstruction *compile_application(LazyCompiler *compiler, const Term *term,
                                                  size_t depth) {
    const Term *argument = term->apply.argument;
    const LazyInstruction *next = compile(compiler, term->apply.function, depth);
    if (argument->kind == TERM_VARIABLE)
        return reading(compiler, LAZY_PASS, slot_of(argument, depth), next);
    if (argument->kind == TERM_CONSTANT)
        return with_constant(instruction(compiler, LAZY_PUSH, 0, next->live, next),
                             argument->constant);
    LazyInstruction *made =
        containing(compiler, argument->kind == TERM_LAMBDA ? LAZY_CLOSE : LAZY_DELAY, 0,
                   compile(compiler, argument, depth), next);
    made->restarts = compiler->assigns;
    return made;
}

static const LazyInstruction *compile_if(LazyCompiler *compiler, const Term *term, size_t depth) {
    const LazyInstruction *then = compile(compiler, term->branch.then, depth);
    const LazyInstruction *otherwise = compile(compiler, term->branch.otherwise, depth);
    const Trimmer *live = with(compiler, united(compiler, then->live, otherwise->live), depth);
    LazyInstruction *branch = instruction(compiler, LAZY_IF, depth, live, then);
    branch->inner = otherwise;
    return compile_value(compiler, term->branch.test, depth, depth, branch);
}

// Nothing is evaluated from the first RESERVE to the last FILL, so only the former's set matters.
static const LazyInstruction *compile_letrec(LazyCompiler *compiler, const Term *term,
                                             size_t depth) {
    size_t count = term->letrec.count;
    const LazyInstruction *next = compile(compiler, term->letrec.body, depth + count);
    VECTOR(const LazyInstruction *) functions = {0};
    for (size_t i = 0; i < count; i++) {
        vector_push(&functions, compile(compiler, term->letrec.bindings[i].value, depth + count));
        next = containing(compiler, LAZY_FILL, depth + i, functions.items[i], next);
    }
    for (size_t i = count; i-- > 0;) {
        LazyInstruction *reserve = writing(compiler, LAZY_RESERVE, depth + i, next);
        reserve->inner = functions.items[i];
        next = reserve;
    }
    return next;
}

static const LazyInstruction *compile(LazyCompiler *compiler, const Term *term, size_t depth) {
    switch (term->kind) {
    case TERM_CONSTANT:
        return with_constant(instruction(compiler, LAZY_CONST, 0, NULL, NULL), term->constant);
    case TERM_VARIABLE:
        return reading(compiler, LAZY_ENTER, slot_of(term, depth), NULL);
    case TERM_LAMBDA:
        return writing(compiler, LAZY_GRAB, depth, compile(compiler, term->lambda.body, depth + 1));
    case TERM_IF:
        return compile_if(compiler, term, depth);
    case TERM_LETREC:
        return compile_letrec(compiler, term, depth);
    case TERM_SEQUENCE:
        return compile_value(compiler, term->sequence.first, depth, depth,
                             compile(compiler, term->sequence.second, depth));
    default:
        if (term->kind == TERM_APPLY && !term_first_order_call(term))
            return compile_application(compiler, term, depth);
        return compile_value(compiler, term, depth, depth,
                             reading(compiler, LAZY_ENTER, depth, NULL));
    }
}

static bool assigns(const Term *term) {
    for (size_t i = 0; i < term_child_count(term); i++)
        if (assigns(term_child(term, i)))
            return true;
    return term->kind == TERM_SET;
}

const LazyInstruction *sestoft_compile(const Term *term, size_t *slots) {
    LazyCompiler compiler = {assigns(term), .most_trimmers = limits_code_size(term_size(term))};
    const LazyInstruction *start = compile(&compiler, term, 0);
    *slots = compiler.slots;
    return start;
}
