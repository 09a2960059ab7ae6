#include <string.h>

#include "core/registry.h"
#include "core/rules/verify/verify.h"
#include "core/syntax/scope.h"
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

// Code that is a term or a tree of symbols has names in it. Other code has only positions.
static bool prints_free_variables(const Variant *variant) {
    const Evaluator *evaluator = variant->evaluator;
    return !evaluator->print || variant_has_rules(variant) ||
           evaluator->native & NATIVE_FREE_VARIABLES;
}

static void require_closed(const Variant *variant, const Term *term) {
    Strings names = scope_free_names(term);
    if (names.count > 0)
        fail(STATUS_INPUT,
             "the code of `%s` finds a variable by its position, and a free one has none: put "
             "`\\%s.` before the term, or choose a set of rules such as `c2`",
             variant->name, strings_join(&names, ". \\"));
}

typedef struct {
    const Variant *variant;
    const Input *input;
} Compilation;

// Among many terms, whatever takes several lines has a heading.
static void compile_term(void *data) {
    const Compilation *compilation = data;
    const Variant *variant = compilation->variant;
    const Input *input = compilation->input;
    const char *heading = input->line ? string_format("-- line %zu\n", input->line) : "";
    if (!prints_free_variables(variant))
        require_closed(variant, input->term);
    if (variant->trace)
        fputs(heading, stdout);
    Text code = {0};
    variant_print(&code, variant, variant_load(variant, input->term));
    if (!variant->trace && strchr(text_string(&code), '\n'))
        fputs(heading, stdout);
    text_add_char(&code, '\n');
    text_write(&code, stdout);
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
    bool verifies = option_given(arguments, "verify");
    if (verifies && !variant->evaluator->algorithm)
        fail(STATUS_INPUT, "`%s` has no steps to verify: no rule file defines it", variant->name);
    if (verifies)
        verify_translations();
    Inputs inputs =
        input_terms(arguments, option_given(arguments, "open") ? FREE_ALLOWED : FREE_OFFERED);
    int exit_code = 0;
    for (size_t i = 0; i < inputs.count; i++) {
        Outcome outcome = attempt(compile_term, &(Compilation){variant, &inputs.items[i]});
        if (outcome.status == STATUS_OK)
            continue;
        if (inputs.count > 1)
            printf("<%s>\n", status_name(outcome.status));
        input_report_failure(&inputs.items[i], &outcome, "");
        exit_code = exit_code ? exit_code : status_exit_code(outcome.status);
    }
    fflush(stdout);
    if (verifies && exit_code == 0)
        fprintf(stderr, "steps verified: %zu\n", verify_step_count());
    return exit_code;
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
            {"open", 0, NULL, "take free variables as those of an outer scope"},
            {"trace", 0, NULL, "first show each rewrite, with the name of its rule"},
            {"verify", 0, NULL, "check each step of a rule set, and stop at the first wrong one"},
            {"stage", 0, "STAGE", "the language to print: s, e or k for cam, tabac and maks"},
            {0},
        },
    .example = "varelim compile -v favb --trace -e '\\x y. y x'",
    .run = run,
};
REGISTER_COMMAND(compile)
