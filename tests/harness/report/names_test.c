// Names with every character that some markup gives a meaning to.
#include "harness/render/escape.h"
#include "tests/harness/report/fixture.h"

#define PROGRAM "=S'' `touch ran` \"1é\""
#define VARIANT "<b>a_b^c & 5%d | \\n @x"

static void report_odd_names(const char *options) {
    RESULTS_FILE("r.json", "", steady_cell(PROGRAM, 1, "classic", 10),
                 steady_cell(PROGRAM, 1, VARIANT, 5));
    report_with(string_format("r.json %s", options));
}

Test(report_names, stay_text_in_gnuplot_and_run_nothing) {
    report_odd_names("");
    const char *figures[] = {written("figures/speedup.svg"), written("figures/normalised.svg")};
    for (size_t i = 0; i < LENGTH(figures); i++) {
        assert_contains(figures[i], ">" PROGRAM);
        assert_contains(figures[i], ">&lt;b>a_b^c &amp; 5%d | \\n @x<");
    }
    cr_assert_str_eq(shell("find . -name ran").out, "");
}

Test(report_names, stay_text_in_markdown_html_and_csv) {
    report_odd_names("--no-figures");
    assert_contains(written("tables/speedups.md"), "| \\<b\\>a\\_b^c \\& 5%d \\| \\\\n \\@x |\n");
    assert_contains(written("tables/speedups.md"), "| =S'' \\`touch ran\\` \"1é\" |");
    assert_contains(written("tables/speedups.csv"), "\n\"'=S'' `touch ran` \"\"1é\"\"\",1,");
    assert_contains(written("index.html"), "&#60;b&#62;a_b^c &#38; 5%d");
    assert_lacks(written("index.html"), "<b>");
}

Test(report_names, stay_text_in_latex) {
    if (shell("command -v pdftotext && kpsewhich booktabs.sty && kpsewhich lmodern.sty").exit_code)
        cr_skip_test("needs LaTeX and pdftotext");
    report_odd_names("--no-figures");
    Ran ran = shell("pdflatex -halt-on-error \"$SOURCE/tests/harness/report/article.tex\" >&2 && "
                    "pdftotext -layout article.pdf -");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    assert_contains(ran.out, PROGRAM);
    assert_contains(ran.out, VARIANT);
    assert_contains(ran.out, "Published: 2.26. Absent: no.");
    assert_lacks(ran.err, "Overfull");
}

Test(report_names, control_characters_do_not_reach_a_terminal) {
    cr_assert_str_eq(escape_terminal("a\033[2J\nb\xFF"), "a\uFFFD[2J b\uFFFD");
}

Test(report_names, a_signed_number_is_no_formula) {
    cr_assert_str_eq(escape_csv("-1.5"), "-1.5");
    cr_assert_str_eq(escape_csv("-1+A1"), "\"'-1+A1\"");
}
