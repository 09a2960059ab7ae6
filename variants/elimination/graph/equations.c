// The translation makes the code of a term from that of its parts. It looks at the variables that
// each part awaits, and at whether its code is I, and at nothing else. So a term that applies an
// unknown closed term to some variables stands for every part that awaits those, and these are all
// the cases:
//
//     variable       \xs. x
//     application    \xs. m1 ys (m2 zs)        where ys and zs are any of the xs, in order
//     identity       \xs. m1 ys (zs)           where η makes the code of the operand I
//
// The right side of each rule is what bulk_translate itself makes of the left.
#include "variants/elimination/graph/equations.h"

#include "core/rules/reader.h"
#include "core/syntax/program.h"
#include "core/syntax/purify.h"

enum { MOST_VARIABLES = 5 };

typedef struct {
    Text text;
    BulkOptions options;
} EquationWriter;

// " x1 x3" for the bits 101.
static const char *variables_in(unsigned set) {
    Text text = {0};
    for (; set; set &= set - 1)
        text_format(&text, " x%d", __builtin_ctz(set) + 1);
    return text_string(&text);
}

// "yny" for the same.
static const char *letters(unsigned set, unsigned all) {
    Text text = {0};
    for (; all; all >>= 1, set >>= 1)
        text_add_char(&text, set & 1 ? 'y' : 'n');
    return text_string(&text);
}

static void write_combinators(Text *out) {
    text_add(out, "combinator I x = x\ncombinator K x y = x\n");
    for (unsigned count = 1; count <= MOST_VARIABLES; count++) {
        const char *xs = variables_in((1U << count) - 1);
        text_format(out, "combinator B%u f g%s = f (g%s)\n", count, xs, xs);
        text_format(out, "combinator C%u f g%s = f%s g\n", count, xs, xs);
        text_format(out, "combinator S%u f g%s = f%s (g%s)\n", count, xs, xs, xs);
    }
}

static void write_equation(EquationWriter *writer, const char *name, unsigned all,
                           const char *body) {
    const char *left = string_format("\\%s. %s", variables_in(all) + 1, body);
    const Source *source = source_from_string(name, left);
    const Term *term = program_parse_terms(source, DIALECT_VARELIM, FREE_ALLOWED).items[0].term;
    text_format(&writer->text, "rule %s: %s => ", name, left);
    expr_write(&writer->text, bulk_translate(purify(term, NATIVE_NONE), writer->options));
    text_add_char(&writer->text, '\n');
}

static void write_variables(EquationWriter *writer) {
    for (unsigned count = 1; count <= MOST_VARIABLES; count++)
        for (unsigned i = 1; i <= count; i++)
            write_equation(writer, string_format("variable.%u_x%u", count, i), (1U << count) - 1,
                           string_format("x%u", i));
}

// `operand` is the head of the operand, or "". A rule is named as the member of a family is.
static void write_applications(EquationWriter *writer, const char *kind, const char *operand) {
    for (unsigned all = 1; all < 1U << MOST_VARIABLES; all = 2 * all + 1)
        for (unsigned left = 0; left <= all; left++)
            for (unsigned right = *operand ? 0 : 1; right <= all; right++)
                write_equation(
                    writer,
                    string_format("%s.%s_%s", kind, letters(left, all), letters(right, all)), all,
                    string_format("m1%s (%s%s)", variables_in(left), operand, variables_in(right)));
}

const Algorithm *bulk_equations(const char *name, BulkOptions options, const char **extent) {
    EquationWriter writer = {.options = options};
    text_add(&writer.text, "strategy need\n");
    write_combinators(&writer.text);
    write_variables(&writer);
    write_applications(&writer, "application", "m2");
    if (options.eta)
        write_applications(&writer, "identity", "");
    const Source *source = source_from_string(name, text_string(&writer.text));
    const RuleSet *set = rule_set_read(source, &(ShippedSets){0}, true);
    for (size_t i = 0; i < set->rules.count; i++) {
        Rule *rule = set->rules.items[i];
        rule->declaration = name_of(strings_split(rule->name, '.').items[0]);
    }
    *extent = string_format("up to %d variables", MOST_VARIABLES);
    return algorithm_of(set, name);
}
