#include "variants/sequential/composition.h"

const Modifier composition_modifiers[] = {{"laws", "on|off"}, {0}};

// No intermediate code is kept: each step's input is garbage once the next has run.
typedef struct {
    const Composition *composition;
    const Term *term;
    const SequentialInstruction *instructions;
    size_t size; // of Λk
    uint32_t room;
} Program;

Expression *composition_compile(const Term *term, const Variant *variant, const char *stage,
                                uint32_t *room) {
    const Composition *composition = variant->evaluator->data;
    bool laws = string_equal(variant_modifier(variant, "laws", "on"), "on");
    Expression *code = control_compile(term, composition->control, laws);
    if (string_equal(stage, "s"))
        return code;
    size_t limit = limits_code_size(term_size(term));
    code = abstraction_compile(code, composition->abstraction, laws, limit, room);
    return string_equal(stage, "e") ? code : transfers_compile(code, laws);
}

void *composition_load(const Term *term, const Variant *variant) {
    const Composition *composition = variant->evaluator->data;
    Program *program = NEW(Program, composition, term);
    const Expression *code = composition_compile(term, variant, "k", &program->room);
    program->size = expression_size(code);
    program->instructions =
        instructions_assemble(code, composition->abstraction, composition->layout);
    return program;
}

Value composition_run(void *code) {
    const Program *program = code;
    Value environment = program->room > 0 ? (Value)NEW_ARRAY(Value, program->room) : VALUE_NIL;
    return program->composition->execute(program->instructions, environment, VALUE_UNSET);
}

void composition_print(Text *out, const void *code, const Variant *variant) {
    const Term *term = ((const Program *)code)->term;
    const char *stage = variant->stage ? variant->stage : "k";
    uint32_t room;
    expression_print(out, composition_compile(term, variant, stage, &room));
}

size_t composition_size(const void *code) {
    return ((const Program *)code)->size;
}
