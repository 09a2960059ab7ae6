#include "harness/cli/input.h"

#include "core/front/scheme/reading.h"
#include "core/library/scheme/world.h"
#include "core/registry.h"
#include "core/syntax/effects.h"
#include "harness/plan/programs.h"

static const Source *program_source(const Arguments *arguments) {
    const char *expression = option_text(arguments, "expression", NULL);
    if (expression)
        return source_from_string("<expression>", expression);
    if (arguments->operands.count == 0)
        fail_usage(arguments, "no program: give a file, `-` for standard input, or -e EXPR");
    return source_read(program_path(arguments->operands.items[0]));
}

static WrittenTerms read_arguments(const Arguments *arguments, FreeVariables free_variables) {
    WrittenTerms written = {0};
    for (size_t i = !option_given(arguments, "expression"); i < arguments->operands.count; i++) {
        const char *name = string_format("<argument %zu>", written.count + 1);
        const Source *source = source_from_string(name, arguments->operands.items[i]);
        NumberedTerms terms = program_parse_terms(source, DIALECT_VARELIM, free_variables);
        vector_push(&written, (Written){source, terms.items[0].term});
    }
    return written;
}

static void set_command_line(const Arguments *arguments, const Source *source) {
    scheme_world.command_line = (Strings){0};
    vector_push(&scheme_world.command_line, source->name);
    for (size_t i = !option_given(arguments, "expression"); i < arguments->operands.count; i++)
        vector_push(&scheme_world.command_line, arguments->operands.items[i]);
}

Inputs input_terms(const Arguments *arguments, FreeVariables free_variables) {
    const Source *source = program_source(arguments);
    const char *chosen = option_text(arguments, "dialect", NULL);
    Dialect dialect = chosen ? dialect_named(chosen) : dialect_of_path(source->name);
    NumberedTerms terms = program_parse_terms(source, dialect, free_variables);
    bool is_whole = dialect_is_whole_program(dialect);
    WrittenTerms operands =
        is_whole ? (WrittenTerms){0} : read_arguments(arguments, free_variables);
    if (is_whole)
        set_command_line(arguments, source);
    Inputs inputs = {0};
    for (size_t i = 0; i < terms.count; i++) {
        Input input = {terms.items[i].term, .line = terms.count > 1 ? terms.items[i].line : 0,
                       is_whole};
        vector_push(&input.parts, (Written){source, input.term, terms.items[i].sources});
        for (size_t j = 0; j < operands.count; j++) {
            input.term = term_apply(input.term, operands.items[j].term);
            vector_push(&input.parts, operands.items[j]);
        }
        vector_push(&inputs, input);
    }
    return inputs;
}

const Term *input_program(const Arguments *arguments) {
    Inputs inputs = input_terms(arguments, FREE_REFUSED);
    Terms terms = {0};
    for (size_t i = 0; i < inputs.count; i++)
        vector_push(&terms, inputs.items[i].term);
    return program_of_terms(&terms);
}

const char *input_refusal(const Variant *variant, const Term *term, bool normalises) {
    if (normalises && term_is_scheme(term))
        return "only a pure term has a normal form, and a Scheme program is none";
    const Term *effect = normalises ? term_effect(term) : NULL;
    if (effect)
        return string_format("only a pure term has a normal form, and this one uses %s",
                             effect_describe(effect));
    if (normalises && variant_host(variant))
        return "normal forms are found in C only: leave out :host=";
    return variant_refusal(variant, term);
}

void input_report_failure(const Input *input, const Outcome *outcome, const char *report) {
    fflush(stdout);
    fprintf(stderr, "%s%s%s\n", outcome->located ? "" : "varelim: ", outcome->message, report);
    if (input && input->line)
        fprintf(stderr, "%s:%zu: in the term on this line\n", input->parts.items[0].source->name,
                input->line);
}
