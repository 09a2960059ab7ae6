// Tail recursion modulo cons: `cons a (f ...)` in f becomes a loop that fills in the tail.
//
// f gets a filler, a copy with one more parameter: the last pair of the list so far. Where f would
// give a value, the filler makes it the tail of that pair.
//
//     in f                 in f, afterwards                        in its filler
//     COMBINE cons a B     p = OPEN a; _ = NEST [B with p]; p      p' = APPEND p a; [B with p']
//     CALL f a1 ... an                                             CALL filler a1 ... an p
//     CALL g a1 ... an     (g may turn out to be f)                RESUME g a1 ... an p
//     any other value v                                            FINISH p v
//
// No program can tell: the list is seen only when it is complete, and an escape abandons it.
#include "variants/lifting/lifted/builder.h"

typedef struct {
    Builder *builder;
    Function *function;
    Function *filler;
    Map copies; // from a variable of the function to that of its filler
} Filling;

static bool is_cons(const Instruction *instruction) {
    return instruction->operation == OP_COMBINE && instruction->host == HOST_CONS;
}

static bool may_recur(const Function *function, const Instruction *call) {
    if (call->operation != OP_CALL || call->arity != function->arity)
        return false;
    return call->function ? call->function == function : call->may_recur && function->is_static;
}

// Where the last instruction of a block is held.
static Instruction **ending_of(Instruction **block) {
    while ((*block)->operation != OP_IF && (*block)->next)
        block = &(*block)->next;
    return block;
}

// Whether `block` may end by calling `function` inside a cons, or just by calling it if the block
// is itself `inside` one.
static bool recurs_in_cons(const Function *function, Instruction *block, bool inside) {
    const Instruction *last = *ending_of(&block);
    if (last->operation == OP_IF)
        return recurs_in_cons(function, last->next, inside) ||
               recurs_in_cons(function, last->otherwise, inside);
    if (is_cons(last))
        return recurs_in_cons(function, last->nested, true);
    return inside && may_recur(function, last);
}

// Copying

static Variable *copy_variable(Filling *filling, const Variable *variable) {
    if (!variable)
        return NULL;
    if (!map_get(&filling->copies, variable))
        map_put(&filling->copies, variable,
                (intptr_t)builder_variable(filling->builder, variable->name));
    return (Variable *)map_get(&filling->copies, variable);
}

static Instruction *copy_block(Filling *filling, const Instruction *block) {
    if (!block)
        return NULL;
    Instruction *copy = instruction_new(block->operation, block->count, block->operands);
    Operand *operands = copy->operands;
    *copy = *block;
    copy->operands = operands;
    for (size_t i = 0; i < block->count; i++)
        if (operand_has_variable(operands[i]))
            operands[i].variable = copy_variable(filling, operands[i].variable);
    copy->target = copy_variable(filling, block->target);
    if (block->operation == OP_NEST || block->operation == OP_COMBINE)
        copy->nested = copy_block(filling, block->nested);
    if (block->operation == OP_IF) {
        copy->conditions = NEW(Instructions, 0);
        for (size_t i = 0; i < block->conditions->count; i++)
            vector_push(copy->conditions, copy_block(filling, block->conditions->items[i]));
        copy->otherwise = copy_block(filling, block->otherwise);
    }
    copy->next = copy_block(filling, block->next);
    return copy;
}

// Rewriting

static void call_filler(const Filling *filling, Instruction *call, Operand last) {
    Operand *operands = NEW_ARRAY(Operand, call->count + 1);
    for (size_t i = 0; i < call->count; i++)
        operands[i] = call->operands[i];
    operands[call->count++] = last;
    call->operands = operands;
    call->operation = call->function ? OP_CALL : OP_RESUME;
    call->function = filling->filler;
}

// Makes `block` put its value in the tail of `last`.
static void fill(const Filling *filling, Instruction **block, Operand last) {
    Builder *builder = filling->builder;
    builder->end = ending_of(block);
    Instruction *ending = *builder->end;
    if (ending->operation == OP_IF) {
        fill(filling, &ending->next, last);
        fill(filling, &ending->otherwise, last);
    } else if (is_cons(ending)) {
        Operand operands[] = {last, ending->operands[0]};
        Operand pair = builder_bind(builder, instruction_new(OP_APPEND, 2, operands));
        *builder->end = ending->nested;
        fill(filling, builder->end, pair);
    } else if (may_recur(filling->function, ending)) {
        call_filler(filling, ending, last);
    } else {
        bool waits = ending->operation == OP_CALL || ending->operation == OP_COMBINE;
        Operand rest = builder_result(builder, waits ? instruction_nest(ending) : ending);
        builder_emit(builder, instruction_new(OP_FINISH, 2, (Operand[]){last, rest}));
    }
}

static void open_lists(const Filling *filling, Instruction **block) {
    Builder *builder = filling->builder;
    builder->end = ending_of(block);
    Instruction *ending = *builder->end;
    if (ending->operation == OP_IF) {
        open_lists(filling, &ending->next);
        open_lists(filling, &ending->otherwise);
    } else if (is_cons(ending) && recurs_in_cons(filling->function, ending->nested, true)) {
        Operand first = builder_bind(builder, instruction_new(OP_OPEN, 1, ending->operands));
        Instruction *nest = instruction_nest(ending->nested);
        builder_bind(builder, nest);
        builder_emit(builder, instruction_new(OP_COPY, 1, &first));
        fill(filling, &nest->nested, first);
    }
}

void filling_add(Builder *builder, Function *function) {
    if (function->arity >= REGISTER_ARGUMENTS || !recurs_in_cons(function, function->body, false))
        return;
    Function *filler =
        NEW(Function, .number = builder->lifted.functions.count, .name = function->name,
            .arity = function->arity + 1, .is_static = function->is_static, .fills = function);
    vector_push(&builder->lifted.functions, filler);
    Filling filling = {builder, function, filler};
    vector_push(&builder->enclosing, filler);
    for (size_t i = 0; i < function->arity; i++)
        filler->parameters[i] = copy_variable(&filling, function->parameters[i]);
    filler->parameters[function->arity] = builder_variable(builder, NULL);
    filler->self = copy_variable(&filling, function->self);
    filler->body = copy_block(&filling, function->body);
    fill(&filling, &filler->body, variable_operand(filler->parameters[function->arity]));
    builder->enclosing.items[builder->enclosing.count - 1] = function;
    open_lists(&filling, &function->body);
    builder->enclosing.count--;
}
