// The state of a lifting, shared by the translation (lift.c) and the files that it calls.
#pragma once

#include "variants/first_order.h"
#include "variants/lifting/lifted/lifted.h"
#include "variants/rows.h"

// In an inlined body, the binders from `base` on are its own, and come after the first `level`.
typedef struct {
    size_t base;
    size_t level;
    size_t depth; // in inlined calls
} Inlining;

typedef struct Builder {
    LiftOptions options;
    // Emits what comes first, and returns the operand that has the value of `term`.
    Operand (*lower)(struct Builder *builder, const Term *term);
    Lifted lifted;
    Map closed_groups; // the `let rec` terms and assignments whose functions capture nothing
    Map globals;       // from a reference to the one function that it holds
    Inlining inlining;
    size_t inlined_terms;  // since the outermost inlined call began
    VECTOR(Operand) scope; // what each binder around the term means, outermost first
    Functions enclosing;   // those being lifted, by depth
    Variables learned;     // those whose is_pair or constructor is set, oldest first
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
    return term->kind == TERM_APPLY && !term_first_order_call(term) && !term_row_call(term);
}

// calls.c: emits what comes before a call, and returns the instruction that gives its value.
Instruction *lower_spine(Builder *builder, const Term *term);

// rows.c
Instruction *rows_lower(Builder *builder, const Term *term, const Host *row);
const Term *rows_decided(const Builder *builder, const Term *term); // a branch of it, or itself
bool rows_is_test(const Term *term);
Instruction *rows_lower_test(Builder *builder, const Term *term, bool expected);
void rows_learn(Builder *builder, const Instruction *test); // which has given true
// Whether `term` reads a field that is known to be there: of data, or of a pair that may change.
bool rows_reads_data(const Builder *builder, const Term *term);
bool rows_reads_pair(const Builder *builder, const Term *term);
// An operand that is read before anything else happens, and so may be a field of such a pair.
Operand rows_lower_late(Builder *builder, const Term *term);

// globals.c
void globals_declare(Builder *builder, const Term *program);
Function *globals_find(const Builder *builder, const Term *term); // of a get or a set, or NULL

// inlining.c
void inlining_offer(Builder *builder, Function *function, const Term *term, const Reference *own);
// Binds the arguments and returns the body, or does nothing and returns NULL.
const Term *inlining_enter(Builder *builder, const Term *call, bool may_emit);
void inlining_leave(Builder *builder, Inlining outer);

// unused.c
void unused_remove(Lifted *lifted);

// builder.c
Function *builder_declare(Builder *builder, const Term *lambda, Name name);
// That `variable`, unless it is NULL, is data of `constructor`, or without one a pair.
void builder_learn(Builder *builder, Variable *variable, const Constructor *constructor);
void builder_forget(Builder *builder, size_t kept);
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
