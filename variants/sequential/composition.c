#include "variants/sequential/composition.h"

const Modifier composition_modifiers[] = {{"laws", "on|off"}, {0}};

typedef struct {
    const Composition *composition;
    const Expression *shown; // the stage that was asked for, or else Λk
    const Instruction *instructions;
    uint32_t room;
} Program;

static Expression *pass_stage(Program *program, const Variant *variant, const char *stage,
                              Expression *code) {
    if (string_equal(variant->stage ? variant->stage : "k", stage))
        program->shown = code;
    return code;
}

void *composition_load(const Term *term, const Variant *variant) {
    const Composition *composition = variant->evaluator->data;
    bool laws = string_equal(variant_modifier(variant, "laws", "on"), "on");
    size_t limit = limits_code_size(term_size(term));
    Program *program = NEW(Program, composition);
    Expression *code = control_compile(term, composition->control, laws);
    code = abstraction_compile(pass_stage(program, variant, "s", code), composition->abstraction,
                               laws, limit, &program->room);
    code = transfers_compile(pass_stage(program, variant, "e", code), laws);
    program->instructions = instructions_assemble(pass_stage(program, variant, "k", code),
                                                  composition->abstraction, composition->layout);
    return program;
}

Value composition_run(void *code) {
    const Program *program = code;
    Value environment = program->room > 0 ? (Value)NEW_ARRAY(Value, program->room) : VALUE_NIL;
    return program->composition->execute(program->instructions, environment, VALUE_UNSET);
}

void composition_print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    expression_print(out, ((const Program *)code)->shown);
}

size_t composition_size(const void *code) {
    return expression_size(((const Program *)code)->shown);
}
