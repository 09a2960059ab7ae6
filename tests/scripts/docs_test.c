#include "tests/support/support.h"

static Ran refresh(const char *option) {
    return shell("\"$SOURCE/scripts/docs/refresh\" %s \"$(command -v varelim)\" .", option);
}

// A tree whose reference run is the paper's Table 1.
static void make_tree(const char *readme) {
    scratch_file("README.md", readme);
    scratch_file("docs/other.md",
                 "A `<!--value a b-->` is only talked about. <!-- A remark. -->\n");
    scratch_file("scripts/docs/reports.txt", "paper table.json\n");
    scratch_file("results/reference/table.json",
                 source_read(path_shipped("results/published.json"))->text);
}

Test(docs, the_figures_of_the_manual_are_those_of_the_reference_run) {
    Ran ran = shell("\"$SOURCE/scripts/docs/refresh\" --check \"$(command -v varelim)\"");
    cr_assert_eq(ran.exit_code, 0, "%s%s", ran.out, ran.err);
}

Test(docs, a_stale_figure_fails_the_check_until_it_is_rewritten) {
    make_tree("On a <!--value paper setup/processor-->Z80<!--end-->, λ & \\1.\n\n"
              "<!--table paper costs--><!--end-->\n");
    cr_assert_eq(refresh("--check").exit_code, 1);
    assert_contains(shell("cat README.md").out, "Z80");
    cr_assert_eq(refresh("").exit_code, 0);
    const char *page = shell("cat README.md").out;
    assert_contains(page, "-->Pentium D 2.8 GHz<!--end-->, λ & \\1.\n");
    assert_contains(page, "\n| fib-omega | 28 |");
    cr_assert_eq(refresh("--check").exit_code, 0);
}

Test(docs, a_picture_is_stale_when_its_numbers_or_its_file_change) {
    make_tree("<!--picture paper speedup docs/a.png--><!--end-->\n");
    cr_assert_eq(refresh("").exit_code, 0);
    assert_contains(shell("head -c 4 docs/a.png").out, "PNG");
    cr_assert_eq(refresh("--check").exit_code, 0);
    scratch_file("scripts/docs/reports.txt", "paper table.json -v c2\n");
    cr_assert_eq(refresh("--check").exit_code, 1);
    scratch_file("scripts/docs/reports.txt", "paper table.json\n");
    scratch_file("docs/a.png", "another picture");
    cr_assert_eq(refresh("--check").exit_code, 1);
}

// On p, q and r, a is 4 and 2 times as fast as b and then fails; it peaks at 8 and 2 times b's
// bytes.
Test(docs, figures_over_programs_are_those_of_the_cells) {
    make_tree("a <!--mean paper a b--><!--end-->; <!--least paper a b--><!--end-->; "
              "<!--peak paper a b--><!--end-->; <!--origin paper--><!--end-->\n");
    static const char CELL[] =
        "{\"program\": \"%s\", \"size\": 1, \"variant\": \"%s\", \"status\": "
        "\"%s\", \"samples_ns\": [%s], \"peak_bytes\": %d}";
    Strings cells = {0};
    for (const char *program = "pqr"; *program; program++)
        vector_push(&cells, string_format(CELL, string_copy(program, 1), "b", "ok",
                                          "80, 80, 80, 80, 80, 80", 1 << 19));
    vector_push(&cells, string_format(CELL, "p", "a", "ok", "20, 20, 20, 20, 20, 20", 1 << 22));
    vector_push(&cells, string_format(CELL, "q", "a", "ok", "40, 40, 40, 40, 40, 40", 1 << 20));
    vector_push(&cells, string_format(CELL, "r", "a", "timeout", "", 0));
    scratch_file(
        "results/reference/table.json",
        string_format("{\"format\": 1, \"baseline\": \"b\", \"machine\": {\"cpu\": \"Z80\", "
                      "\"generation\": \"A\"}, \"build\": {\"commit\": \"0123456789ab\", "
                      "\"compiler\": \"cc 1\"}, \"cells\": [%s]}",
                      strings_join(&cells, ",")));
    assert_exit(refresh(""), 0);
    cr_assert_str_eq(shell("sed 's/<![^>]*>//g' README.md").out,
                     "a 2.83 [2.83,\u00A02.83], on 2 of 3; 2.00 (`q` 1); 4.00; "
                     "commit 0123456 (Z80, A; cc 1)\n");
}

Test(docs, a_bad_region_is_named_and_leaves_the_page_alone) {
    static const char *const cases[][2] = {
        {"a <!--value paper no/key-->1<!--end-->", "has no key no/key"},
        {"a <!--ratio paper total/rows-->1<!--end-->", "has no key total-interval/rows"},
        {"a <!--value other total/rows-->1<!--end-->", "has no report `other`"},
        {"a <!--valeu paper total/rows-->1<!--end-->", "no known kind"},
        {"<!--brief paper none--><!--end-->", "has no table none"},
        {"a <!--value paper total/rows--> b <!--value paper total/rows--><!--end-->", "lacks its"},
        {"a\n<!--value paper total/rows-->1<!--end-->", "starts a line"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        make_tree(cases[i][0]);
        Ran ran = refresh("");
        cr_assert_eq(ran.exit_code, 2, "%s", cases[i][0]);
        assert_contains(ran.err, cases[i][1]);
        cr_assert_str_eq(shell("cat README.md").out, cases[i][0]);
    }
}

// Prints each link, and each path of the tree in backquotes, that leads nowhere. The reader is to
// make tiny.c, and NAME stands for any name.
Test(docs, every_link_and_path_leads_to_a_file) {
    Ran ran =
        shell("cd \"$SOURCE\"; for page in README.md docs/*.md paper/proof/README.md; do\n"
              "  { grep -oP '\\]\\(\\K(?!http)[^)#]+' $page | sed \"s|^|$(dirname $page)/|\"\n"
              "    grep -oP '`\\K(core|variants|harness|scripts|tests|programs|paper)/"
              "[-\\w./]+(?=[` ])' $page; } | grep -v 'tiny\\|NAME' | while read -r path; do\n"
              "    [ -e \"$path\" ] && echo found >&2 || echo \"$page: $path\"; done; done");
    assert_contains(ran.err, "found");
    cr_assert_str_empty(ran.out, "%s", ran.out);
}
