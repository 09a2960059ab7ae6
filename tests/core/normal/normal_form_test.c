#include "core/normal/canonical.h"
#include "core/syntax/purify.h"
#include "tests/support/support.h"

static Ran normal_form(const char *options, const char *term) {
    scratch_file("term.lam", term);
    return shell("varelim run --normal-form %s term.lam", options);
}

static void expect_form(const char *options, const char *term, const char *form) {
    Ran ran = normal_form(options, term);
    cr_expect_str_eq(ran.out, string_format("%s\n", form), "%s %s gives %s%s", options, term,
                     ran.out, ran.err);
}

static const char *const forms[][2] = {
    {"\\f x. f x", "\\x0.\\x1.x0 x1"},
    {"(\\x y z. x z (y z)) (\\x y. x) (\\x y. x)", "\\x0.x0"},
    {"let two f x = f (f x) in two two", "\\x0.\\x1.x0 (x0 (x0 (x0 x1)))"},
    {"\\y. (\\x y. x y y) y", "\\x0.\\x1.x0 x1 x1"},
    {"\\f. f (\\a. a) (\\a b. f b a)", "\\x0.x0 (\\x1.x1) (\\x1.\\x2.x0 x2 x1)"},
    {"6 * 7", "42"},
    {"\\x. let (a, b) = (x, \\y. y) in (b a, b)", "\\x0.(x0, \\x1.x1)"},
    {"\\x. [(x, 1) == (2, 1)]", "\\x0.[(x0, 1) == (2, 1)]"},
    {"\\x. 0 - 1", "\\x0.-1"},
    {"\\x. x (1 - 2) + 2 * 3", "\\x0.x0 (-1) + 6"},
    {"[(+) 1, head, \\x. [x, true]]", "[(+) 1, head, \\x0.[x0, true]]"},
    {"let rec power n x = if n == 0 then 1 else x * power (n - 1) x in power 2",
     "\\x0.x0 * (x0 * 1)"},
    {"\\a. (if a then \\x. x else \\x. 1 + 1) 3", "\\x0.(if x0 then \\x1.x1 else \\x1.2) 3"},
    {"\\a. begin 1; a 2; 3 end", "\\x0.begin x0 2; 3 end"},
    {"\\f l. [map f [1], map f l, filter f [1], cons 1 l, [f] == [1], compose f f 1]",
     "\\x0.\\x1.[[x0 1], map x0 x1, filter x0 [1], cons 1 x1, [x0] == [1], x0 (x0 1)]"},
};

Test(normal_form, is_found_by_need_and_reads_back_as_itself) {
    for (size_t i = 0; i < LENGTH(forms); i++) {
        expect_form("", forms[i][0], forms[i][1]);
        expect_form("", forms[i][1], forms[i][1]);
    }
    expect_form("--dialect lambda-n-ways", forms[4][1], forms[4][1]);
    expect_form("--dialect ait", forms[4][1], forms[4][1]);
}

Test(normal_form, is_the_same_on_every_evaluator_and_up_to_eta_on_those_that_say_so) {
    Strings terms = {0};
    Strings results = {0};
    for (size_t i = 0; i < LENGTH(forms); i++) {
        vector_push(&terms, forms[i][0]);
        vector_push(&results, forms[i][1]);
    }
    const char *all = string_format("[%s]", strings_join(&terms, ", "));
    const char *exact = string_format("[%s]\n", strings_join(&results, ", "));
    results.items[0] = "\\x0.x0";
    const char *reduced = string_format("[%s]\n", strings_join(&results, ", "));
    Evaluators evaluators = registry_evaluators();
    for (size_t i = 0; i < evaluators.count; i++) {
        Ran ran = normal_form(string_format("-v %s", evaluators.items[i]->name), all);
        cr_expect_str_eq(ran.out, strstr(ran.err, "up to η") ? reduced : exact, "%s gives %s%s",
                         evaluators.items[i]->name, ran.out, ran.err);
    }
}

Test(normal_form, an_argument_without_one_may_be_dropped) {
    static const char term[] = "\\f. f ((\\a b. a) f ((\\x. x x x) (\\x. x x x)))";
    expect_form("", term, "\\x0.x0 x0");
    expect_form("-v kam", term, "\\x0.x0 x0");
    Ran ran = normal_form("-v debruijn --stack 4M", term);
    assert_exit(ran, 3);
    assert_contains(ran.err, "try -v sestoft");
}

Test(normal_form, a_term_without_one_reaches_a_limit) {
    static const char *const cases[][2] = {
        {"--timeout 0.2", "\\y. (\\x. x x) (\\x. x x)"},
        {"--stack 4M", "\\f. (\\x. f (x x)) (\\x. f (x x))"},
        {"--stack 4M", "let rec eat x = eat in eat"},
        {"--heap 16M", "let rec down n = if n == 0 then 0 else down (n - 1) in down"},
        {"--heap 16M", "let rec big n x = if n == 0 then x else big (n - 1) (x x) in big 60"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = normal_form(cases[i][0], cases[i][1]);
        assert_exit(ran, 3);
        cr_assert_str_empty(ran.out);
    }
}

Test(normal_form, may_be_a_hundred_thousand_deep) {
    Ran ran = normal_form("", "let ten f x = f (f (f (f (f (f (f (f (f (f x))))))))) in "
                              "\\f. ten (ten (ten (ten (ten f))))");
    // \x0.\x1. and x1, with `x0 (` and `)` for each application but the last, and a line end.
    cr_assert_eq(strlen(ran.out), 8 + 2 + 5 * 100000 - 2 + 1, "%s", ran.err);
}

Test(normal_form, of_an_impure_term_is_refused_at_the_effect) {
    Ran ran = normal_form("", "\\x.\n  print x");
    assert_exit(ran, 2);
    assert_contains(ran.err, "term.lam:2:3: only a pure term has a normal form");
    assert_exit(normal_form("-v c2:host=ocaml", "\\x. x"), 2);
}

Test(normal_form, an_error_under_an_abstraction_does_not_blame_the_variant) {
    Ran ran = normal_form("", "\\x. x (1 / 0)");
    assert_exit(ran, 1);
    assert_contains(ran.err, "division by zero");
    assert_lacks(ran.err, "unsound");
}

Test(normal_form, each_term_of_a_file_has_a_line_even_if_it_fails) {
    Ran ran = normal_form("--dialect lambda-n-ways --stack 4M",
                          "\\a.(\\b.b) a\n(\\x.x x x) (\\x.x x x)\n\\a.\\a.a\n");
    assert_exit(ran, 3);
    cr_assert_str_eq(ran.out, "\\x0.x0\n<depth>\n\\x0.\\x1.x1\n");
}

Test(normal_form, eta_reduction_takes_a_variable_that_occurs_only_last) {
    static const char *const cases[][2] = {
        {"\\f a b. f a b", "\\x0.x0"},
        {"\\f a. f (\\b. a b)", "\\x0.x0"},
        {"\\f a. f a a", "\\x0.\\x1.x0 x1 x1"},
        {"\\f a b. f b a", "\\x0.\\x1.\\x2.x0 x2 x1"},
        {"\\f a. f (\\a. a) a", "\\x0.x0 (\\x1.x1)"},
        {"\\f a. f (\\b c. c) (\\b. f) a", "\\x0.x0 (\\x1.\\x2.x2) (\\x1.x0)"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        cr_expect_str_eq(canonical_text(eta_reduced(program_from_string(cases[i][0]))),
                         cases[i][1]);
}

// By de Bruijn indices, and so without the renaming that is under test.
static bool same_but_for_names(const Term *left, const Term *right) {
    if (left->kind != right->kind ||
        (left->kind == TERM_VARIABLE && left->variable.index != right->variable.index) ||
        (left->kind == TERM_CONSTANT && left->constant != right->constant))
        return false;
    for (size_t i = 0; i < term_child_count(left); i++)
        if (!same_but_for_names(term_child(left, i), term_child(right, i)))
            return false;
    return true;
}

static size_t expect_published_forms(const char *variant, const char *stem) {
    Ran ran =
        shell("varelim run --normal-form -v %s --dialect lambda-n-ways '%s.lam'", variant, stem);
    cr_assert_eq(ran.exit_code, 0, "%s on %s: %s", variant, stem, ran.err);
    NumberedTerms found = program_parse_terms(source_from_string("output", ran.out),
                                              DIALECT_LAMBDA_N_WAYS, FREE_REFUSED);
    NumberedTerms published = program_parse_terms(source_read(string_format("%s.nf.lam", stem)),
                                                  DIALECT_LAMBDA_N_WAYS, FREE_REFUSED);
    cr_assert_eq(found.count, published.count);
    for (size_t i = 0; i < found.count; i++) {
        const Term *form = published.items[i].term;
        form = strstr(ran.err, "up to η") ? eta_reduced(form) : form;
        cr_expect(
            same_but_for_names(purify(found.items[i].term, NATIVE_ALL), purify(form, NATIVE_ALL)),
            "%s on term %zu of %s gives %s", variant, i + 1, stem,
            term_string(found.items[i].term));
    }
    return found.count;
}

Test(normal_form, of_every_term_of_lambda_n_ways_is_the_published_one_on_each_lazy_evaluator) {
    const char *folder = path_directory(shared_file("lambda-n-ways/lennart.lam"));
    Strings names = path_list(folder, ".nf.lam");
    Evaluators all = registry_evaluators();
    size_t compared = 0;
    for (size_t i = 0; i < all.count * names.count; i++) {
        const Evaluator *evaluator = all.items[i / names.count];
        const char *name = names.items[i % names.count];
        if (evaluator->strategy == STRATEGY_NAME || evaluator->strategy == STRATEGY_NEED)
            compared += expect_published_forms(
                evaluator->name, string_format("%s/%.*s", folder, (int)strcspn(name, "."), name));
    }
    cr_assert_gt(compared, 400);
}
