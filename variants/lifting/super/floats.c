#include "variants/lifting/super/floats.h"

#include <string.h>

#include "variants/rows.h"

enum { UNBOXED = 1, BOXED_TOO };

static bool is_operator_up_to(const Instruction *instruction, QuickRow last) {
    QuickRow row = instruction->operation == OP_ROW ? quick_row_of(instruction->row) : ROW_OTHER;
    return row >= ROW_float_add && row <= last;
}

static bool has_double(const Generator *generator, Operand operand) {
    return operand_has_variable(operand) && map_get(&generator->doubles, operand.variable);
}

static void look_at(Instruction *instruction, void *data) {
    Generator *generator = data;
    bool takes_doubles = is_operator_up_to(instruction, ROW_float_greater_equal);
    for (size_t i = 0; i < instruction->count; i++) {
        Operand operand = instruction->operands[i];
        if (has_double(generator, operand) && (!takes_doubles || operand.kind != OPERAND_VARIABLE))
            map_put(&generator->doubles, operand.variable, BOXED_TOO);
    }
    if (instruction->target && is_operator_up_to(instruction, ROW_float_divide))
        map_put(&generator->doubles, instruction->target, UNBOXED);
}

void floats_survey(Generator *generator, const Function *function) {
    block_walk(function->body, look_at, generator);
}

static const char *double_text(Generator *generator, const Host *row, Operand operand) {
    if (operand.kind == OPERAND_VARIABLE && has_double(generator, operand))
        return string_format("d%u", operand.variable->number);
    return string_format("require_float(\"%s\", %s)", row->name,
                         generator_operand(generator, operand));
}

const char *floats_text(Generator *generator, const Instruction *instruction) {
    if (!is_operator_up_to(instruction, ROW_float_greater_equal))
        return NULL;
    const Host *row = instruction->row;
    const Variable *target = instruction->target;
    generator_line(generator, "real = %s;", double_text(generator, row, instruction->operands[0]));
    int sign_length = (int)strlen(row->name) - 1; // C's operator is the name without its dot
    const char *value = string_format("real %.*s %s", sign_length, row->name,
                                      double_text(generator, row, instruction->operands[1]));
    if (!is_operator_up_to(instruction, ROW_float_divide))
        return string_format("make_boolean(%s)", value);
    if (!target)
        return string_format("make_float(%s)", value);
    generator_line(generator, "double d%u = rounded_apart(%s);", target->number, value);
    return map_get(&generator->doubles, target) == UNBOXED
               ? "0"
               : string_format("make_float(d%u)", target->number);
}
