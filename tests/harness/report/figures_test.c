#include "harness/render/style.h"
#include "harness/render/svg.h"
#include "tests/harness/report/fixture.h"

Test(report_figures, come_in_three_formats_and_name_what_they_lack) {
    report_with(FIXED);
    assert_contains(written("figures/speedup.svg"), ">speedup over classic<");
    cr_assert(string_starts_with(written("figures/speedup.png"), "\x89PNG"));
    cr_assert(string_starts_with(written("figures/speedup.pdf"), "%PDF"));
    assert_contains(written("index.html"), "Not drawn: c1 on p at 3 (timeout)");
    scratch_file("compact.svg", svg_compact(written("figures/speedup.svg")));
    assert_contains(written("index.html"), shell("base64 -w 0 compact.svg").out);
    assert_lacks(written("index.html"), "http:");
    assert_lacks(written("index.html"), "https:");
}

Test(report_figures, a_compact_picture_keeps_what_it_draws_and_its_text) {
    cr_assert_str_eq(
        svg_compact("<svg \n a='1'\n>\n<title>T</title>\n<g id=\"gnuplot_plot_1\" >\n"
                    "<g fill=\"none\" b='2'>\n</g>\n"
                    "<g  font-family=\"F, G\" color=\"black\" c='rgb( 1,  2.00, 3.005)'>\n"
                    "\t<text> 1.00,  &lt;g> color=\"black\"</text>\n</g></g>\n</svg>\n"),
        "<svg fill=\"none\" font-family=\"F,G\" a='1'><g c='rgb(1,2,3.005)'>"
        "<text> 1.00,  &lt;g> color=\"black\"</text></g></svg>");
}

// This gnuplot writes 2 MB of text in each picture.
Test(report_figures, the_page_stays_under_five_megabytes_and_shows_the_rest_from_files) {
    scratch_file("gnuplot", "#!/bin/bash\nprintf '<svg a><text>%2000000s</text></svg>' x | "
                            "tee \"${2%.gp}.svg\" >\"${2%.gp}-narrow.svg\"\n");
    assert_exit(shell("chmod +x gnuplot; PATH=$PWD:$PATH varelim report " FIXED " -o out"), 0);
    const char *page = written("index.html");
    cr_assert_lt(strlen(page), 5000000);
    cr_assert(strstr(page, "src=\"data:image/svg+xml"));
    cr_assert(strstr(page, "src=\"figures/speedup.svg\""));
}

Test(report_figures, the_legend_of_allocation_holds_only_variants_with_a_point) {
    RESULTS_FILE("run.json", "", steady_cell("p", 1, "classic", 4), steady_cell("p", 1, "lua", 2),
                 "{\"program\": \"p\", \"size\": 1, \"variant\": \"c2\", \"status\": \"ok\", "
                 "\"samples_ns\": [1e6], \"counts\": {\"bytes_allocated\": 4096}}");
    report_with("run.json --no-figures");
    assert_contains(written("figures/allocation.gp"), "series_name[1] = [\"c2\"]");
}

Test(report_figures, can_be_redrawn_elsewhere_from_changed_data) {
    report_with(FIXED " --no-figures");
    Ran ran = shell("mv out/figures 'é x' && cd 'é x' && gnuplot speedup.gp && "
                    "cp speedup.svg before && sed -i 's/ 8 6.4 10 / 4 3 5 /' speedup.dat && "
                    "gnuplot speedup.gp && ! cmp -s before speedup.svg");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    cr_assert_str_eq(ran.err, "");
}

Test(report_figures, without_gnuplot_the_tables_are_written_and_it_is_named) {
    Ran ran = shell("tool=$(command -v varelim); PATH=$PWD \"$tool\" report " FIXED " -o out");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    assert_contains(ran.err, "gnuplot is not installed");
    assert_contains(written("tables/speedups.md"), "| p | 1 | 150 ms |");
    assert_contains(written("index.html"), "gnuplot did not draw them");
}

Test(report_figures, a_failing_gnuplot_fails_the_command_after_the_tables) {
    scratch_file("gnuplot", "#!/bin/sh\necho no such terminal >&2\nexit 1\n");
    Ran ran = shell("chmod +x gnuplot; PATH=$PWD:$PATH varelim report " FIXED " -o out");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "no such terminal");
    assert_contains(written("index.html"), "150 ms");
}

static bool same_style(Style left, Style right) {
    return string_equal(left.colour, right.colour) && left.marker == right.marker;
}

Test(report_figures, styles_differ_within_a_report_and_hold_between_reports) {
    Strings few = strings_split("c2,mine", ',');
    Strings many = strings_split("fused,classic,c2", ',');
    for (int i = 0; i < 40; i++)
        vector_push(&many, string_format("variant%d", i));
    Palette small = palette_new(&few);
    Palette large = palette_new(&many);
    cr_assert(same_style(palette_style(&small, "c2"), palette_style(&large, "c2")));
    cr_assert_str_neq(palette_style(&small, "c2").colour, palette_style(&small, "mine").colour);
    for (size_t i = 0; i < many.count; i++)
        for (size_t j = 0; j < i; j++)
            cr_assert_not(same_style(palette_style(&large, many.items[i]),
                                     palette_style(&large, many.items[j])));
}
