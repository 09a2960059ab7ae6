// The translation makes the code of a term from that of its parts. It looks at the variables that
// each part awaits, and at whether its code is I, and at nothing else. So a term that applies an
// unknown closed term to some variables stands for every part that awaits those, and these are all
// the cases:
//
//     variables      \xs. ys                   where ys and zs are any of the xs, in order
//     application    \xs. m1 ys (m2 zs)
//     identity       the same without m1, m2 or both, where η makes the code of that side I
//
// The right side of each rule is what bulk_translate itself makes of the left.
#include "variants/elimination/graph/equations.h"

#include "core/front/program.h"
#include "core/rules/reader.h"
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

// A rule is named as the member of a family is.
static void write_variables(EquationWriter *writer, unsigned all) {
    for (unsigned used = 1; used <= all; used++)
        write_equation(writer, string_format("variables.%s", letters(used, all)), all,
                       variables_in(used));
}

// A side has a head, or at least one variable.
static void write_applications(EquationWriter *writer, unsigned all, const char *left_head,
                               const char *right_head) {
    const char *kind = *left_head && *right_head ? "application" : "identity";
    for (unsigned left = !*left_head; left <= all; left++)
        for (unsigned right = !*right_head; right <= all; right++) {
            const char *name = string_format("%s.%s%s_%s%s", kind, left_head, letters(left, all),
                                             right_head, letters(right, all));
            write_equation(writer, name, all,
                           string_format("%s%s (%s%s)", left_head, variables_in(left), right_head,
                                         variables_in(right)));
        }
}

static void write_equations(EquationWriter *writer) {
    static const char *const heads[][2] = {{"m1", "m2"}, {"m1", ""}, {"", "m2"}, {"", ""}};
    for (unsigned count = 1; count <= MOST_VARIABLES; count++)
        write_variables(writer, (1U << count) - 1);
    for (size_t i = 0; i < (writer->options.eta ? LENGTH(heads) : 1); i++)
        for (unsigned count = 1; count <= MOST_VARIABLES; count++)
            write_applications(writer, (1U << count) - 1, heads[i][0], heads[i][1]);
}

const Algorithm *bulk_equations(const char *name, BulkOptions options, const char **extent) {
    EquationWriter writer = {.options = options};
    text_add(&writer.text, "strategy need\n");
    write_combinators(&writer.text);
    write_equations(&writer);
    const Source *source = source_from_string(name, text_string(&writer.text));
    const RuleSet *set = rule_set_read(source, &(ShippedSets){0}, true);
    for (size_t i = 0; i < set->rules.count; i++) {
        Rule *rule = set->rules.items[i];
        rule->declaration = name_of(strings_split(rule->name, '.').items[0]);
    }
    *extent = string_format("up to %d variables", MOST_VARIABLES);
    return algorithm_of(set, name);
}
