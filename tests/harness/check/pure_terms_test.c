#include "core/syntax/effects.h"
#include "harness/check/pure_terms.h"
#include "harness/check/terms/random_terms.h"
#include "tests/support/support.h"

static void remove_effects(void *data) {
    (void)data;
    size_t impure = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        const Term *term = random_program((Random){seed});
        impure += term_effect(term) != NULL;
        cr_assert_null(term_effect(term_without_effects(term)), "%s", term_string(term));
    }
    cr_assert_gt(impure, 250);
}

Test(pure_terms, a_random_term_loses_all_its_effects) {
    succeed(remove_effects, NULL);
}

static void tell_where_eta_shows(void *data) {
    (void)data;
    static const char *const shown[] = {"begin \\x. (1 / 0) x; 1 end", "null [\\x y. head [] x y]",
                                        "map (\\x. 1 / 0 + x) []",
                                        "let rec f x = begin f; not end x in f true"};
    static const char *const hidden[] = {
        "map (\\x. not x) [true]", "(\\a. 1) (\\x. head [] x)", "begin \\x. x (1 / 0); 1 end",
        "let rec f n = if n == 0 then 0 else g (n - 1) and g n = f n in f 3"};
    for (size_t i = 0; i < LENGTH(shown); i++) {
        cr_expect_not(term_hides_eta(program_from_string(shown[i])), "%s", shown[i]);
        cr_expect_eq(evaluate("graph-ski", shown[i]).status, STATUS_OK, "%s", shown[i]);
        cr_expect_neq(evaluate("graph-miranda", shown[i]).status, STATUS_OK, "%s", shown[i]);
    }
    for (size_t i = 0; i < LENGTH(hidden); i++)
        cr_expect(term_hides_eta(program_from_string(hidden[i])), "%s", hidden[i]);
}

Test(pure_terms, a_term_is_left_out_where_eta_changes_its_result) {
    succeed(tell_where_eta_shows, NULL);
}
