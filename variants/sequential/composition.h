// An evaluator of this family is a composition: a row of Douence and Fradet's Figure 10.
#pragma once

#include "core/evaluator.h"
#include "variants/sequential/instruction.h"

typedef struct {
    Control control;
    Abstraction abstraction;
    Layout layout;
    // Runs `code` from an environment, or from a closure and its argument (else VALUE_UNSET).
    Value (*execute)(const SequentialInstruction *code, Value top, Value argument);
} Composition;

extern const Modifier composition_modifiers[];

// The code of a purified term at stage "s", "e" or "k". For `room`, see abstraction_compile.
Expression *composition_compile(const Term *term, const Variant *variant, const char *stage,
                                uint32_t *room);

void *composition_load(const Term *term, const Variant *variant);
Value composition_run(void *code);
void composition_print(Text *out, const void *code, const Variant *variant);
size_t composition_size(const void *code);

// The Evaluator that runs the code of an abstraction on the machine of the including file.
#define COMPOSITION(title, abstraction, description)                                    \
    {                                                                                   \
        .name = (title), .family = "sequential",                                        \
        .strategy = LEFT_TO_RIGHT ? STRATEGY_VALUE_LTR : STRATEGY_VALUE_RTL,            \
        .summary = (description), .native = NATIVE_ALL & ~(NATIVE_LET | NATIVE_ESCAPE), \
        .features = FEATURE_COUNTS_BETA | FEATURE_COUNTS_TRANSITIONS,                   \
        .modifiers = composition_modifiers, .stages = "s|e|k",                          \
        .data = &(const Composition){CONTROL, (abstraction), {S, E, K}, execute},       \
        .load = composition_load, .run = composition_run, .print = composition_print,   \
        .size = composition_size,                                                       \
    }
