#include "harness/emit/emit.h"

#include "core/system/files.h"
#include "harness/cli/input.h"

static int run(const Arguments *arguments) {
    const char *specification = option_text(arguments, "variant", DEFAULT_VARIANT);
    if (option_given(arguments, "host"))
        specification =
            string_format("%s:host=%s", specification, option_text(arguments, "host", NULL));
    const Variant *variant = variant_parse(specification);
    if (!variant_host(variant))
        fail_usage(arguments, "no host: give --host ocaml or --host java");
    const Term *term = purify(input_program(arguments), variant->evaluator->native);
    const Language *language = language_named(variant_host(variant));
    file_replace(option_text(arguments, "output", "-"),
                 emission_program(emission_new(language, variant, term, false)));
    return 0;
}

static const Command emit = {
    .name = "emit",
    .rank = 35,
    .operands = "PROGRAM [ARG...]",
    .summary = "write an interpreter and a program as one OCaml or Java file",
    .description = "VARIANT is `classic` or a rule set by value. The file needs only the host's\n"
                   "standard library. It takes integer arguments, and prints what `run` prints.",
    .options =
        (const Option[]){
            {"host", 0, HOST_LANGUAGES, "the language to write"},
            VARIANT_OPTION,
            EXPRESSION_OPTION,
            DIALECT_OPTION,
            {"output", 'o', "FILE", "where to write (default: standard output)"},
            {0},
        },
    .example = "varelim emit --host java -v c2 fib-omega -o Main.java",
    .run = run,
};
REGISTER_COMMAND(emit)
