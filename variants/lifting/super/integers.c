#include "variants/lifting/super/integers.h"

static bool is_arithmetic(HostId host) {
    return intrinsic_class(host) == INTRINSIC_ARITHMETIC;
}

bool host_wants_integers(HostId host) {
    return is_arithmetic(host) || host_is_comparison(host);
}

bool integers_have(const Integers *integers, Operand operand) {
    if (operand.kind == OPERAND_CONSTANT)
        return is_integer(operand.constant);
    return operand_has_variable(operand) && operand.kind != OPERAND_FIELD &&
           map_get(&integers->known, operand.variable);
}

void integers_add(Integers *integers, Variable *variable) {
    if (variable && !map_put(&integers->known, variable, true))
        vector_push(&integers->learned, variable);
}

static bool gives_integer(const Integers *integers, const Instruction *block) {
    while (block->operation != OP_IF && block->next)
        block = block->next;
    if (block->operation == OP_IF)
        return gives_integer(integers, block->next) && gives_integer(integers, block->otherwise);
    if (block->operation == OP_COPY)
        return integers_have(integers, block->operands[0]);
    return (block->operation == OP_PRIMITIVE || block->operation == OP_COMBINE) &&
           is_arithmetic(block->host);
}

void integers_learn(Integers *integers, const Instruction *instruction) {
    if (instruction->operation == OP_NEST && gives_integer(integers, instruction->nested))
        integers_add(integers, instruction->target);
    if (instruction->operation != OP_PRIMITIVE || !host_wants_integers(instruction->host))
        return;
    const Operand *operands = instruction->operands;
    bool is_equality = instruction->host == HOST_EQUAL || instruction->host == HOST_UNEQUAL;
    if (is_equality && !integers_have(integers, operands[0]) &&
        !integers_have(integers, operands[1]))
        return;
    for (size_t i = 0; i < 2; i++)
        if (operands[i].kind == OPERAND_VARIABLE)
            integers_add(integers, operands[i].variable);
    if (is_arithmetic(instruction->host))
        integers_add(integers, instruction->target);
}

void integers_forget(Integers *integers, size_t kept) {
    while (integers->learned.count > kept)
        map_put(&integers->known, integers->learned.items[--integers->learned.count], false);
}

void integers_refuse(HostId host, Value left, Value right) {
    apply(apply(host_value(host), left), right);
    __builtin_trap();
}
