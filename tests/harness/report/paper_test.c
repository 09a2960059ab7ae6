// The options of `report` for the author of a paper.
#include "tests/harness/report/fixture.h"

#define NAME "\"C₂\" & <b>, 100% `touch ran` «ð»"

static void five_variants(void) {
    static const char *const programs[] = {"fib-omega", "a-program-with-a-very-long-name-indeed"};
    static const char *const variants[] = {"classic", "debruijn", "c2", "c2:pre=off", "fused"};
    Strings cells = {0};
    for (size_t i = 0; i < 4 * LENGTH(variants); i++)
        vector_push(&cells,
                    string_format("{\"program\": \"%s\", \"size\": %zu000, \"variant\": \"%s\", "
                                  "\"status\": \"ok\", \"samples_ns\": [%zu0e6, %zu3e6, 1%zue6, "
                                  "%zu0e6, %zu1e6, %zu2e6]}",
                                  programs[i / 10], 1 + i / 5 % 2, variants[i % 5], 9 - i % 5,
                                  9 - i % 5, i % 5, 9 - i % 5, 9 - i % 5, 9 - i % 5));
    vector_push(&cells, NULL);
    results_file("r.json", "", cells.items);
}

Test(report_paper, without_intervals_the_mark_for_noise_stays) {
    five_variants();
    report_with("r.json --no-figures");
    assert_contains(written("tables/speedups.md"), "| ≈1.12 \\[0.91, 1.12\\] |");
    report_with("r.json --no-figures --no-intervals");
    assert_contains(written("tables/speedups.md"), "| ≈1.12 |");
    cr_assert_str_eq(shell("grep -rli '\\[[0-9.]*,\\|brackets' out/tables").out, "");
}

Test(report_paper, a_display_name_replaces_the_variant_wherever_it_is_shown) {
    five_variants();
    report_with("r.json --no-figures --name 'fused=" NAME "' --name classic=Plain --name c2=Two");
    cr_assert_str_eq(shell("grep -rlw 'fused\\|classic' out --include=*.{md,csv,html,dat,gp}").out,
                     "");
    assert_contains(written("tables/speedups.md"), "| Plain | debruijn | Two | Two:pre=off |");
    assert_contains(written("index.html"), "&#34;C₂&#34; &#38; &#60;b&#62;, 100%");
    assert_contains(written("macros.tex"), "{mean/fused/classic}");
    report_with("r.json --no-figures --name c2:pre=off=Late");
    assert_contains(written("tables/speedups.md"), "| c2 | Late |");
    assert_contains(shell("varelim report r.json -o out --name fuse=F").err, "mean `fused`");
    assert_contains(shell("varelim report r.json -o out --name fused").err, "VARIANT=TEXT");
}

Test(report_paper, curves_of_one_figure_have_markers_of_their_own) {
    // The lines of these two in variants.txt give them one marker.
    RESULTS_FILE("r.json", "", steady_cell("p", 1, "classic", 10), steady_cell("p", 1, "c2", 5),
                 steady_cell("p", 1, "s-both", 4));
    report_with("r.json --no-figures");
    assert_contains(written("figures/speedup.gp"), "series_marker[2] = [7, 3]");
}

Test(report_paper, five_variants_fit_a_column_unscaled) {
    if (shell("command -v pdftotext && kpsewhich booktabs.sty").exit_code)
        cr_skip_test("needs LaTeX and pdftotext");
    five_variants();
    Ran ran = shell(
        "set -e; varelim report r.json --width column --no-figures -o column --name 'fused=%s'\n"
        "varelim report r.json --width page --no-figures -o page\n"
        "(cd column/figures; gnuplot speedup.gp)\n"
        "printf '\\\\input{%%s}\\n' column/tables/*.tex >column-tables.tex\n"
        "pdflatex -halt-on-error \"$SOURCE/tests/harness/report/columns.tex\" >&2\n"
        "pdftotext -layout columns.pdf -; test ! -e column/figures/ran",
        NAME);
    assert_exit(ran, 0);
    assert_lacks(ran.err, "Overfull");
    assert_contains(ran.out, "touch");
    cr_assert_str_eq(shell("grep -c toprule column/tables/speedups.tex").out, "1\n");
    cr_assert_str_eq(shell("grep -rl 'scriptsize\\|resizebox\\|scalebox' column page").out, "");
}
