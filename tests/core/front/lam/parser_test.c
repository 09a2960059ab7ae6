#include "core/support/random.h"
#include "tests/support/support.h"

static void assert_same_term(const char *written, const char *meant) {
    const Term *term = program_from_string(written);
    cr_assert(term_equal(term, program_from_string(meant)), "`%s` reads as `%s`, not `%s`", written,
              term_string(term), meant);
}

Test(parser, operators_have_the_precedence_of_c) {
    assert_same_term("1 + 2 * 3 - 4 / 5 % 6", "(-) ((+) 1 ((*) 2 3)) ((%) ((/) 4 5) 6)");
    assert_same_term("1 < 2 == 3 >= 4 + 5", "(==) ((<) 1 2) ((>=) 3 ((+) 4 5))");
    assert_same_term("1 || 2 && 3 != 4", "if 1 then true else if 2 then (!=) 3 4 else false");
    assert_same_term("head [] + tail [] 1", "(head []) + ((tail []) 1)");
}

Test(parser, sugar_means_what_the_manual_says) {
    assert_same_term("\\x y. x", "\\x. \\y. x");
    assert_same_term("let a = 1; f y = y = a in f", "let a = 1 in let f = \\y. y == a in f");
    assert_same_term("[1, 2]", "cons 1 (cons 2 [])");
    assert_same_term("\\x. -x * 2 - -3", "\\x. ((0 - x) * 2) - (-3)");
    assert_same_term("\\f. f -1", "\\f. (-) f 1");
    assert_same_term("if true then 1 else 2 fi + 3", "(if true then 1 else 2) + 3");
    assert_same_term("map \\x. x + 1", "map (\\x. (x + 1))");
    assert_same_term("begin r := 1; s := !r; 3 end", "begin (r := 1); begin s := !r; 3 end end");
    assert_same_term("1 -- a comment\n+ 2 --", "1 + 2");
}

Test(parser, reads_programs_pasted_from_a_paper) {
    assert_same_term("λx → x × 2 − 1 ≤ 3 ∧ x ≠ 0", "\\x. x * 2 - 1 <= 3 && x != 0");
    assert_same_term("λx′.λx″⇒x’", "\\x'. \\x''. x'");
    assert_same_term("if true then 1 else 2 ﬁ", "if true then 1 else 2");
    assert_same_term("\\caf\u00E9.\u00A0cafe\u0301", "\\café. café");
    cr_assert_str_eq(evaluate("classic", "(λx₁.λx₂.λx². x₁ − x₂ × x²) 9 2 3").value, "3");
}

Test(parser, integers_reach_both_ends_of_63_bits) {
    cr_assert_str_eq(evaluate("classic", "[4611686018427387903, -4611686018427387904]").value,
                     "[4611686018427387903, -4611686018427387904]");
}

Test(parser, errors_name_the_place_and_the_cause) {
    static const char *const cases[][2] = {
        {"", "1:1: expected an expression, found the end of the input"},
        {"(1 +\n 2", "2:3: expected `)` to close the `(` at 1:1"},
        {"λx. é", "1:5: unbound variable `é`"},
        {"let total = 1 in totla", "1:18: unbound variable `totla`; did you mean `total`?"},
        {"let f = f in 1", "1:9: unbound variable `f`"},
        {"IF", "1:1: unbound variable `IF`"},
        {"4611686018427387904", "1:1: this integer does not fit in 63 bits"},
        {"99999999999999999999999", "1:1: this integer does not fit in 63 bits"},
        {"1.5x", "1:1: a name cannot start with a digit"},
        {"1 # 2", "1:3: unexpected character `#`"},
        {"1 )", "1:3: expected the end of the program, found `)`"},
        {"if 1 then 2", "1:12: expected `else`"},
        {"let rec f = 1 in f", "1:9: `let rec` defines functions only"},
        {"let rec f x = 1 and f y = 2 in f", "1:21: `f` is defined twice"},
        {"\\caf\xE9. 1", "1:5: this is not UTF-8 text"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Evaluation evaluation = evaluate("classic", cases[i][0]);
        cr_assert_eq(evaluation.status, STATUS_INPUT, "%s", cases[i][0]);
        assert_contains(evaluation.message, string_format("<expression>:%s", cases[i][1]));
    }
}

Test(parser, the_caret_stands_under_the_fault) {
    assert_contains(evaluate("classic", "1 +\n\tλé. oops\n").message, "\n   λé. oops\n       ^");
}

static const char *const names[] = {"a", "b", "x'", "é₁"};

// Under binders of all the names, so that every variable is bound.
static const Term *random_term(Random *random, int depth) {
    static const Value constants[] = {VALUE_TRUE, VALUE_FALSE, VALUE_NIL};
    Name name = name_of(names[random_below(random, LENGTH(names))]);
    const Host *host = &hosts[random_below(random, HOST_IF)];
    const Term *parts[3] = {0};
    for (size_t i = 0; depth > 0 && i < LENGTH(parts); i++)
        parts[i] = random_term(random, (int)random_below(random, (uint64_t)depth));
    switch (depth > 0 ? 5 + random_below(random, 11) : random_below(random, 5)) {
    case 0:
        return term_constant(make_integer((int64_t)random_below(random, 9) - 4));
    case 1:
        return term_constant(constants[random_below(random, LENGTH(constants))]);
    case 2:
        return term_host(host->id);
    case 3:
        return term_get(store_reference(name));
    case 4:
        return term_variable(name);
    case 5:
        return term_lambda(name, parts[0]);
    case 6:
        return term_apply(parts[0], parts[1]);
    case 7:
        return term_if(parts[0], parts[1], parts[2]);
    case 8:
        return term_let(name, parts[0], parts[1]);
    case 9: {
        Binding *bindings = NEW_ARRAY(Binding, 2);
        bindings[0] = (Binding){name_of("f"), term_lambda(name, parts[0])};
        bindings[1] = (Binding){name, term_lambda(name, parts[1])};
        return term_letrec(1 + random_below(random, 2), bindings, parts[2]);
    }
    case 10:
        return term_set(store_reference(name), parts[0]);
    case 11:
        return term_sequence(parts[0], parts[1]);
    case 12:
        return term_escape(name, parts[0]);
    case 13:
        return term_binary(HOST_CONS, parts[0], parts[1]);
    default:
        return term_binary(host->id, parts[0], parts[1]);
    }
}

Test(parser, a_printed_term_parses_back_to_itself) {
    Random random = {2010};
    for (int i = 0; i < 5000; i++) {
        const Term *term = random_term(&random, 1 + i % 7);
        for (size_t j = 0; j < LENGTH(names); j++)
            term = term_lambda(name_of(names[j]), term);
        cr_assert(term_equal(term, program_from_string(term_string(term))), "%s",
                  term_string(term));
    }
}
