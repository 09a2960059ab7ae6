// The code that each step prints. The expected code of EXAMPLE is that of Douence and Fradet's
// sections 3 and 4; the rest is worked out from their figures.
#include "tests/support/support.h"

#define EXAMPLE "\\x. \\y. y (\\z. z x)"

static void assert_code(const char *variant, const char *stage, const char *program,
                        const char *expected) {
    Ran ran = shell("varelim compile -v %s --stage %s -e '%s'", variant, stage, program);
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    cr_assert_str_eq(ran.out, string_format("%s\n", expected), "%s gives\n%snot\n%s", variant,
                     ran.out, expected);
}

Test(sequential_example, sections_3_1_and_3_2_after_l3_and_l4) {
    const char *printed = "push_s(λ_s x. push_s(λ_s y. push_s(λ_s z. push_s x ∘ z) ∘ y))";
    assert_code("cam", "s", EXAMPLE, printed);
    assert_code("tabac", "s", EXAMPLE, printed);
}

Test(sequential_example, section_3_3_after_l5_and_l6) {
    assert_code("maks", "s", EXAMPLE,
                "grab_s(λ_s x. grab_s(λ_s y. push_s(λ_s z. push_s x ∘ z) ∘ y))");
}

Test(sequential_example, section_4_1_which_does_without_l3) {
    assert_code("cam:laws=off", "e", EXAMPLE,
                "push_s(bind ∘ push_s(bind ∘ dupl_e ∘ snd ∘ swap_se ∘ push_s(bind ∘ dupl_e ∘ snd ∘ "
                "swap_se ∘ fst^2 ∘ snd ∘ appclos_L) ∘ mkclos ∘ appclos_L) ∘ mkclos) ∘ mkclos");
}

Test(sequential_example, section_4_2_with_and_without_l4) {
    const char *printed =
        "Copy () ∘ push_s(Copy () ∘ bind ∘ Copy ((), x) ∘ push_s(Copy ((), x) ∘ bind ∘ dupl_e ∘ "
        "Copy ((), x) ∘ push_s(Copy ((), x) ∘ bind ∘ dupl_e ∘ get_1 ∘ swap_se ∘ get_0 ∘ appclos) ∘ "
        "mkclos ∘ swap_se ∘ get_0 ∘ appclos) ∘ mkclos) ∘ mkclos";
    assert_code("tabac", "e", EXAMPLE, printed);
    assert_code("tabac:laws=off", "e", EXAMPLE, printed);
}

Test(sequential_example, section_4_3_after_l5_and_l6) {
    assert_code("maks", "e", EXAMPLE,
                "grab_e(bind ∘ grab_e(bind ∘ dupl_e ∘ push_s(bind ∘ dupl_e ∘ fst^2 ∘ snd ∘ swap_se "
                "∘ snd ∘ appclos) ∘ mkclos ∘ swap_se ∘ snd ∘ appclos))");
}

Test(sequential_example, figures_2_3_and_8_are_the_code_without_laws) {
    assert_code("cam:laws=off", "s", "\\f x. f x",
                "push_s(λ_s f. push_s(λ_s x. push_s f ∘ push_s x ∘ app_L))");
    assert_code("tabac:laws=off", "s", "\\f x. f x",
                "push_s(λ_s f. push_s(λ_s x. push_s x ∘ push_s f ∘ app))");
    assert_code("maks:laws=off", "s", "\\f x. f x",
                "grab_s(λ_s f. grab_s(λ_s x. push_s ε ∘ grab_s x ∘ grab_s f))");
    assert_code("maks:laws=off", "e", "\\f x. f x",
                "grab_e(bind ∘ grab_e(bind ∘ dupl_e ∘ push_s ε ∘ swap_se ∘ grab_e(snd ∘ appclos) ∘ "
                "swap_se ∘ grab_e(fst ∘ snd ∘ appclos)))");
}

Test(sequential_example, figure_9_saves_a_return_address_for_each_result) {
    assert_code(
        "tabac-shared:laws=off", "k", "\\x. x x",
        "push_s(bind ∘ dupl_e ∘ push_k(swap_se ∘ push_k(appclos) ∘ swap_ke ∘ snd ∘ rts_s) ∘ "
        "swap_ke ∘ snd ∘ rts_s) ∘ mkclos ∘ rts_s");
}

Test(sequential_example, with_the_laws_only_a_call_saves_a_return_address) {
    assert_code("tabac-shared", "k", "\\x. x (x x)",
                "push_s(bind ∘ dupl_e ∘ push_k(swap_se ∘ snd ∘ appclos) ∘ swap_ke ∘ dupl_e ∘ snd ∘ "
                "swap_se ∘ snd ∘ appclos) ∘ mkclos ∘ rts_s");
}

Test(sequential_example, l9_returns_a_variable_without_a_closure) {
    assert_code(
        "maks", "k", "\\x y. begin y; x end",
        "grab_k(bind ∘ grab_k(bind ∘ dupl_e ∘ snd ∘ swap_se ∘ pop_se ∘ fst ∘ snd ∘ regrab))");
}

Test(sequential_example, the_pop_rule_leaves_an_unused_variable_out_of_the_environment) {
    assert_code("cam", "e", "\\x y. x", "push_s(bind ∘ push_s(pop_se ∘ snd) ∘ mkclos) ∘ mkclos");
    assert_code("cam:laws=off", "e", "\\x y. x",
                "push_s(bind ∘ push_s(bind ∘ fst ∘ snd) ∘ mkclos) ∘ mkclos");
}

Test(sequential_example, a_copy_keeps_the_order_of_the_environment) {
    assert_contains(compiled("cam-copied", "\\a b c d. c a"), "Copy (((), a), c) ∘ pop_se");
}

Test(sequential_example, the_constructs_beyond_the_paper_print_readably) {
    const char *program = "let rec f n = if n < 1 then !r else f (r := n) in f";
    assert_code("cam", "s", program,
                "rec_s(f = push_s(λ_s n. push_s n ∘ push_s 1 ∘ prim < ∘ cond(fetch r, push_s n ∘ "
                "assign r ∘ f)) in push_s f)");
    assert_code("cam", "e", "let rec f n = f in 7",
                "rec_e(push_s(pop_se ∘ snd) ∘ mkclos) ∘ quote 7");
}
