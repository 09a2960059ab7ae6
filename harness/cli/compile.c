#include "core/registry.h"
#include "harness/cli/input.h"

static void choose_stage(Variant *variant, const char *stage) {
    const char *offered = variant->evaluator->stages;
    if (!offered)
        fail(STATUS_INPUT, "`%s` has no stages to choose from", variant->name);
    Strings stages = strings_split(offered, '|');
    if (strings_find(&stages, stage) < 0)
        fail(STATUS_INPUT, "the stages of `%s` are %s, not `%s`", variant->name, offered, stage);
    variant->stage = stage;
}

static int run(const Arguments *arguments) {
    Variant *variant = variant_open(option_text(arguments, "variant", DEFAULT_VARIANT));
    if (option_given(arguments, "stage"))
        choose_stage(variant, option_text(arguments, "stage", NULL));
    if (option_given(arguments, "trace")) {
        if (!(variant->evaluator->features & FEATURE_TRACES_LOAD))
            fail(STATUS_INPUT, "`%s` has no rewrites to trace", variant->name);
        variant->trace = stdout;
    }
    Text code = {0};
    variant_print(&code, variant, variant_load(variant, input_program(arguments)));
    text_add_char(&code, '\n');
    text_write(&code, stdout);
    return 0;
}

static const Command compile = {
    .name = "compile",
    .rank = 30,
    .operands = "PROGRAM [ARG...]",
    .summary = "print the code that a variant makes of a program",
    .description = "PROGRAM is a file, a shipped name, `-` for standard input, or -e EXPR.",
    .options =
        (const Option[]){
            VARIANT_OPTION,
            EXPRESSION_OPTION,
            DIALECT_OPTION,
            {"trace", 0, NULL, "first show each rewrite, with the name of its rule"},
            {"stage", 0, "STAGE", "the language to print: s, e or k for cam, tabac and maks"},
            {0},
        },
    .example = "varelim compile -v favb --trace -e '\\x y. y x'",
    .run = run,
};
REGISTER_COMMAND(compile)
