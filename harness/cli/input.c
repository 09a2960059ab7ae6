#include "harness/cli/input.h"

#include "harness/plan/programs.h"

const Term *input_program(const Arguments *arguments) {
    const char *expression = option_text(arguments, "expression", NULL);
    size_t first_argument = expression ? 0 : 1;
    if (arguments->operands.count < first_argument)
        fail_usage(arguments, "no program: give a file, `-` for standard input, or -e EXPR");
    const Source *source = expression ? source_from_string("<expression>", expression)
                                      : source_read(program_path(arguments->operands.items[0]));
    const Term *term =
        program_parse(source, dialect_named(option_text(arguments, "dialect", NULL)));
    for (size_t i = first_argument; i < arguments->operands.count; i++) {
        const char *name = string_format("<argument %zu>", i - first_argument + 1);
        source = source_from_string(name, arguments->operands.items[i]);
        term = term_apply(term, program_parse(source, DIALECT_VARELIM));
    }
    return term;
}
