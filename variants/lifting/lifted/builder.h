// The state of a lifting, shared by the translation (lift.c) and the files that it calls.
#pragma once

#include "variants/first_order.h"
#include "variants/lifting/lifted/lifted.h"

typedef struct Builder {
    LiftOptions options;
    // Emits what comes first, and returns the operand that has the value of `term`.
    Operand (*lower)(struct Builder *builder, const Term *term);
    Lifted lifted;
    Map closed_groups;     // the `let rec` terms whose functions need capture nothing
    VECTOR(Operand) scope; // what each binder around the term means, outermost first
    Functions enclosing;   // those being lifted, by depth
    Variables pairs;       // those whose is_pair is set, oldest first
    Instruction **end;     // where the next instruction goes
} Builder;

INLINE Operand constant_operand(Value constant) {
    return (Operand){OPERAND_CONSTANT, .constant = constant};
}

INLINE Operand variable_operand(Variable *variable) {
    return (Operand){OPERAND_VARIABLE, .variable = variable};
}

INLINE Operand function_operand(Function *function) {
    return (Operand){OPERAND_FUNCTION, .function = function};
}

INLINE Operand field_operand(Variable *variable, int32_t offset) {
    return (Operand){OPERAND_FIELD, offset, .variable = variable};
}

INLINE bool term_applies(const Term *term, HostId id) {
    return term_first_order_call(term) == &hosts[id];
}

INLINE const Term *term_left_operand(const Term *binary) {
    return binary->apply.function->apply.argument;
}

INLINE bool term_is_call(const Term *term) {
    return term->kind == TERM_APPLY && !term_first_order_call(term);
}

// calls.c: emits what comes before a call, and returns the instruction that gives its value.
Instruction *lower_spine(Builder *builder, const Term *term);

// builder.c
Function *builder_function(const Builder *builder);
Variable *builder_variable(Builder *builder, Name name);
Instruction *instruction_new(Operation operation, size_t count, const Operand *operands);
Instruction *instruction_nest(Instruction *block);
void builder_emit(Builder *builder, Instruction *instruction);
Operand builder_bind(Builder *builder, Instruction *instruction);   // to a new variable
Operand builder_result(Builder *builder, Instruction *instruction); // the same, unless it is a COPY
Operand builder_load(Builder *builder, Operand operand);            // as a variable
Operand builder_unless_field(Builder *builder, Operand operand);    // a field as a variable
void builder_set(Builder *builder, Reference *reference, Operand value);
Function *builder_callee(const Builder *builder, const Term *term, Operand operand);
void builder_push(Builder *builder, Operand meaning);
Operand builder_meaning(const Builder *builder, const Term *variable);

// closures.c
Map closures_find_closed_groups(const Term *term);
void closures_enter(Builder *builder, Function *function);
void closures_leave(Builder *builder, Function *function);
bool closures_captures_nothing(const Function *function);
Operand closures_access(Builder *builder, Variable *variable); // from the current function
Instruction *closures_make(Builder *builder, Function *function);
void closures_make_group(Builder *builder, Variable *const *group, size_t count);

// filling.c: gives a complete function a filler, if it would use one.
void filling_add(Builder *builder, Function *function);
