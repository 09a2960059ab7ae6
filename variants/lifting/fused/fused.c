// Variable elimination with uncurrying, the way on that Cohen, Giavitto and Michel name in sections
// 2.3.6 and 7.1 of "Variable elimination for building interpreters".
//
// As in the paper, a term becomes a closed combination of a fixed set of precompiled combinators,
// and nothing is looked up at run time. But a combinator receives five variables at once, in
// registers, and has a primitive and the shapes of its operands built in:
//
//     term ─lift─▶ closed functions (lifted/lifted.h) ─eliminate─▶ nodes (node.h)
#include "core/evaluator.h"
#include "variants/lifting/fused/node.h"

static bool is_on(const Variant *variant, const char *modifier) {
    return string_equal(variant_modifier(variant, modifier, "on"), "on");
}

static void *load(const Term *term, const Variant *variant) {
    Lifted lifted = lift(term, (LiftOptions){is_on(variant, "uncurry"), is_on(variant, "fuse")});
    return eliminate_variables(&lifted);
}

static Value run(void *code) {
    return jump(((const Program *)code)->routines[0].nodes, 0, 0, 0, 0, 0);
}

static void print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    program_print(out, code);
}

static size_t size(const void *code) {
    const Program *program = code;
    size_t nodes = 0;
    for (size_t i = 0; i < program->count; i++)
        nodes += program->routines[i].count;
    return nodes;
}

static const Evaluator fused = {
    .name = "fused",
    .family = "elimination",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "uncurried combinators: variables in registers, primitives and operands fused",
    .native = LIFTED_NATIVE,
    .modifiers = (const Modifier[]){{"uncurry", "on|off"}, {"fuse", "on|off"}, {0}},
    .load = load,
    .run = run,
    .print = print,
    .size = size,
};
REGISTER_EVALUATOR(fused)
