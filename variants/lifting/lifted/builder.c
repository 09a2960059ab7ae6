#include "variants/lifting/lifted/builder.h"

#include <string.h>

Function *builder_declare(Builder *builder, const Term *lambda, Name name) {
    Function *function = NEW(Function, .number = builder->lifted.functions.count, .name = name);
    vector_push(&builder->lifted.functions, function);
    size_t most = builder->options.uncurry ? MAX_ARITY : 1;
    for (; lambda && lambda->kind == TERM_LAMBDA && function->arity < most; function->arity++)
        lambda = lambda->lambda.body;
    return function;
}

void builder_learn(Builder *builder, Variable *variable, const Constructor *constructor) {
    if (!builder->options.fuse || !variable || variable->is_pair || variable->constructor)
        return;
    variable->is_pair = !constructor;
    variable->constructor = constructor;
    vector_push(&builder->learned, variable);
}

void builder_forget(Builder *builder, size_t kept) {
    while (builder->learned.count > kept) {
        Variable *variable = builder->learned.items[--builder->learned.count];
        variable->is_pair = false;
        variable->constructor = NULL;
    }
}

Function *builder_function(const Builder *builder) {
    return builder->enclosing.items[builder->enclosing.count - 1];
}

Variable *builder_variable(Builder *builder, Name name) {
    uint32_t number = (uint32_t)builder->lifted.variable_count++;
    return NEW(Variable, .number = number, .name = name, .owner = builder_function(builder));
}

Instruction *instruction_new(Operation operation, size_t count, const Operand *operands) {
    Operand *copy = count ? NEW_ARRAY(Operand, count) : NULL;
    if (copy && operands)
        memcpy(copy, operands, count * sizeof *copy);
    return NEW(Instruction, .operation = operation, .count = count, .operands = copy);
}

Instruction *instruction_nest(Instruction *block) {
    Instruction *instruction = instruction_new(OP_NEST, 0, NULL);
    instruction->nested = block;
    return instruction;
}

void builder_emit(Builder *builder, Instruction *instruction) {
    *builder->end = instruction;
    builder->end = &instruction->next;
}

Operand builder_bind(Builder *builder, Instruction *instruction) {
    instruction->target = builder_variable(builder, NULL);
    if (instruction->operation == OP_CLOSURE)
        instruction->target->callee = instruction->function;
    if (builder->options.fuse && row_makes(instruction)) {
        instruction->target->maker = instruction;
        instruction->target->constructor = row_makes(instruction);
    }
    builder_emit(builder, instruction);
    return variable_operand(instruction->target);
}

Operand builder_result(Builder *builder, Instruction *instruction) {
    return instruction->operation == OP_COPY ? instruction->operands[0]
                                             : builder_bind(builder, instruction);
}

Operand builder_load(Builder *builder, Operand operand) {
    if (operand.kind == OPERAND_VARIABLE)
        return operand;
    if (operand.kind != OPERAND_REFERENCE)
        return builder_bind(builder, instruction_new(OP_COPY, 1, &operand));
    Instruction *get = instruction_new(OP_GET, 0, NULL);
    get->reference = operand.reference;
    return builder_bind(builder, get);
}

void builder_set(Builder *builder, Reference *reference, Operand value) {
    Instruction *instruction = instruction_new(OP_SET, 1, &value);
    instruction->reference = reference;
    builder_emit(builder, instruction);
}

Operand builder_unless_field(Builder *builder, Operand operand) {
    return operand.kind == OPERAND_FIELD ? builder_load(builder, operand) : operand;
}

static Function *callee_of(Operand operand) {
    if (operand.kind == OPERAND_VARIABLE)
        return operand.variable->callee;
    return operand.kind == OPERAND_FUNCTION ? operand.function : NULL;
}

// The function that `term` is known to be, given that it was lowered to `operand`.
Function *builder_callee(const Builder *builder, const Term *term, Operand operand) {
    return callee_of(term->kind == TERM_VARIABLE ? builder_meaning(builder, term) : operand);
}

void builder_push(Builder *builder, Operand meaning) {
    vector_push(&builder->scope, meaning);
}

Operand builder_meaning(const Builder *builder, const Term *variable) {
    size_t index = variable->variable.index;
    size_t own = builder->scope.count - builder->inlining.base;
    size_t count = index < own ? builder->scope.count : builder->inlining.level + own;
    return builder->scope.items[count - 1 - index];
}

void block_walk(Instruction *block, void (*visit)(Instruction *, void *), void *data) {
    while (block) {
        visit(block, data);
        if (block->operation == OP_NEST || block->operation == OP_COMBINE)
            block_walk(block->nested, visit, data);
        if (block->operation == OP_IF) {
            for (size_t i = 0; i < block->conditions->count; i++)
                block_walk(block->conditions->items[i], visit, data);
            block_walk(block->next, visit, data);
        }
        block = block->operation == OP_IF ? block->otherwise : block->next;
    }
}
