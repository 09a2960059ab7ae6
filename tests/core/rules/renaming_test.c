// The names of bound variables, in a rule or in a program, never change the code.
#include "core/rules/rewrite.h"
#include "core/support/random.h"
#include "tests/core/rules/fixture.h"

static const Rewriter *rewriter_of(const char *text) {
    return rewriter_new(algorithm_from(text));
}

static const char *code_of(const Rewriter *rewriter, const Term *program) {
    return expr_string(rewriter_translate(rewriter, purify(program, NATIVE_NONE), NULL), SIZE_MAX);
}

// A closed λ-term in which the patterns below are common. Variable number n is named `vn`.
static const Term *random_lambda_term(Random *random, size_t bound, int depth) {
    uint64_t choice = random_below(random, depth > 0 ? 8 : 2);
    Name next = name_of(string_format("v%zu", bound));
    if (bound == 0 || (choice >= 2 && choice < 4))
        return term_lambda(next, random_lambda_term(random, bound + 1, depth - 1));
    if (choice < 2)
        return term_variable(name_of(string_format("v%d", (int)random_below(random, bound))));
    if (choice == 4)
        return term_let(next, random_lambda_term(random, bound, depth - 1),
                        random_lambda_term(random, bound + 1, depth - 1));
    const Term *function = random_lambda_term(random, bound, depth - 1);
    return term_apply(function,
                      choice == 5 ? function : random_lambda_term(random, bound, depth - 2));
}

// Each digit after `$` is a binder that may take any of its names: the first is unlike all others.
static const struct {
    const char *text;
    const char *names[2];
} templates[] = {
    {"combinator W2 f x = f 0 x x\nrule w: \\x. e x => W2 (\\$0. \\x. e)", {"z x"}},
    {"combinator W3 f x = f 0 0 x x\nrule w: \\x. e x => W3 (\\$0 $1 x. e)", {"z x", "w z x"}},
    {"combinator P f g x = f x (g x 0 x)\n"
     "rule p: \\x. e1 (e2 x) => P (\\x. e1) (\\$0 $1. e2) where x not in e2",
     {"z x", "w z x"}},
    {"combinator L f g x = f x (g x 0)\n"
     "rule l: \\x. (\\y. e1) e2 => L (\\x y. e1) (\\x $0. e2)",
     {"z y"}},
    {"combinator L f g x = f (g x) x\n"
     "rule l: \\x. (\\$0. e1) e2 => L (\\$0 x. e1) (\\x. e2)",
     {"y head B"}},
    {"combinator T f x = f x (f x)\nrule t: \\x. e e => T (\\x. (\\$0. e) (\\$1. $1) )",
     {"z q", "w x z"}},
};

static const char *instantiate(size_t template, Random *random) {
    const char *chosen[2] = {0};
    for (size_t i = 0; i < 2 && templates[template].names[i]; i++) {
        Strings names = strings_split(templates[template].names[i], ' ');
        chosen[i] = names.items[random ? random_below(random, names.count) : 0];
    }
    Text text = {0};
    for (const char *at = templates[template].text; *at; at++)
        if (*at == '$')
            text_add(&text, chosen[*++at - '0']);
        else
            text_add_char(&text, *at);
    return text_string(&text);
}

static void rename_rules(void *unused) {
    (void)unused;
    static const char *const bases[] = {"c2", "s-abs", "bcn"};
    Random random = {12};
    for (size_t trial = 0; trial < 90; trial++) {
        size_t template = trial % LENGTH(templates);
        const char *base = bases[trial / LENGTH(templates) % LENGTH(bases)];
        const char *renamed = instantiate(template, &random);
        const Rewriter *one = rewriter_of(string_format("%s\ninclude %s", renamed, base));
        const Rewriter *other =
            rewriter_of(string_format("%s\ninclude %s", instantiate(template, NULL), base));
        for (int i = 0; i < 30; i++) {
            const Term *program = random_lambda_term(&random, 0, 4);
            cr_assert_str_eq(code_of(one, program), code_of(other, program), "%s\non %s", renamed,
                             term_string(program));
        }
    }
}

Test(renaming, the_binders_of_a_rule_never_change_the_code) {
    succeed(rename_rules, NULL);
}

static const Term *substitute(const Term *parent, size_t position, void *data) {
    const Name *names = data;
    const Term *term = term_child(parent, position);
    if (term->kind == TERM_VARIABLE && term->variable.name == names[0])
        return term_variable(names[1]);
    return term_mentions(term, names[0]) ? term_map(term, substitute, data) : term;
}

// Gives each abstraction one of a few names, where that captures nothing. The names of the inner
// ones are still distinct when an outer one is chosen.
static const Term *rename_child(const Term *parent, size_t position, void *random) {
    const Term *term = term_child(parent, position);
    Name names[] = {NULL, name_of(string_format("n%d", (int)random_below(random, 2)))};
    if (term->kind == TERM_LAMBDA && !term_mentions(term, names[1])) {
        names[0] = term->lambda.parameter;
        term = term_lambda(names[1], term_map(term, substitute, names)->lambda.body);
    }
    return term_map(term, rename_child, random);
}

static void rename_programs(void *unused) {
    (void)unused;
    Random random = {34};
    for (size_t template = 0; template <LENGTH(templates); template ++) {
        const Rewriter *rewriter =
            rewriter_of(string_format("%s\ninclude c2", instantiate(template, &random)));
        for (int i = 0; i < 200; i++) {
            const Term *program = random_lambda_term(&random, 0, 5);
            const Term *renamed = rename_child(term_apply(program, program), 0, &random);
            cr_assert_str_eq(code_of(rewriter, program), code_of(rewriter, renamed), "%s and %s",
                             term_string(program), term_string(renamed));
        }
    }
}

Test(renaming, the_binders_of_a_program_never_change_the_code) {
    succeed(rename_programs, NULL);
}

Test(renaming, a_result_may_bind_one_name_twice) {
    const char *path = scratch_file("w2.rules", "combinator W2 f x = f 0 x x\n"
                                                "rule w2: \\x. e x => W2 (\\x. \\x. e)\n"
                                                "include c2\n");
    cr_assert_str_eq(evaluate(path, "(\\f. f f) (\\y. 7)").value, "7");
}

// `twice` leaves two abstractions of one variable, and `merge` then nests them.
Test(renaming, copies_of_an_abstraction_do_not_capture_each_other) {
    const char *path = scratch_file(
        "copies.rules", "combinator M f x = f x 1 2\n"
                        "rule merge: \\x. (\\y. e1) 1 - (\\z. e2) 2 => M (\\x y z. e1 - e2)\n"
                        "rule twice: \\x. (\\y. e) 0 => \\x. (\\y. e) 1 - (\\y. e) 2\n"
                        "include c2\n");
    cr_assert_str_eq(evaluate(path, "(\\x. (\\a. a * x) 0) 10").value, "-10");
}
