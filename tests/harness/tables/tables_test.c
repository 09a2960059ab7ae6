// The figures of fixed.json, worked out by hand. With six rounds an interval runs from the least
// ratio to the greatest.
//
//   p 1, c1: 0.8 1 1 1.25 1 1           1     [0.8, 1.25]
//   p 1, c2: 2 2 4 1.6 2 5              2     [1.6, 5]      (the medians' ratio is 3)
//   p 2, c1: 0.25 (four times) 0.5 0.2  0.25  [0.2, 0.5]
//   p 2, c2: 8 (four times) 10 6.4      8     [6.4, 10]
//   p 3, c2: 50, where c1 timed out, so that no mean takes it in
//   means:   c1 0.5 [0.4, 0.79]; c2 4 [3.2, 7.07]
#include <stdlib.h>

#include "harness/tables/format.h"
#include "tests/harness/report/fixture.h"

Test(report_tables, speedups_are_medians_of_paired_ratios_with_their_intervals) {
    report_with(FIXED " --no-figures");
    const char *table = written("tables/speedups.md");
    assert_contains(table, "| program | size | classic | c1 | c2 |\n");
    assert_contains(table, "| p | 1 | 150 ms | ≈1.00 \\[0.80, 1.25\\] | 2.00 \\[1.60, 5.00\\] |\n");
    assert_contains(table, "| p | 2 | 8.00 s | 0.25 \\[0.20, 0.50\\] | 8.00 \\[6.40, 10.0\\] |\n");
    assert_contains(table, "| 2 cells |  | 0.50 \\[0.40, 0.79\\] | 4.00 \\[3.20, 7.07\\] |\n");
    assert_contains(written("tables/speedups.tex"),
                    "p & 1 & 150 ms & \\ensuremath{\\approx}1.00 & {\\scriptsize ");
    assert_contains(written("tables/speedups.csv"), "p,2,\"8.00 s\",0.25,\"[0.20, 0.50]\",8.00,");
    assert_contains(written("index.html"), "data-order=\"8\">8.00 <small>[6.40, 10.0]</small>");
    assert_contains(written("figures/speedup.dat"), "1 2 2 8 6.4 10 \"p\" \"c2\"\n");
    assert_contains(written("figures/normalised.dat"), " 4 2 5 \"p 2\" \"c1\"\n");
}

Test(report_tables, failed_and_missing_cells_show_as_such) {
    report_with(FIXED " --no-figures");
    assert_contains(written("tables/speedups.md"), "| p | 3 | 50.0 s | timeout | 50.0 |\n");
    assert_contains(written("tables/speedups.md"), "| p | 4 | depth | not run | (7.00 s) |\n");
    assert_contains(written("tables/failures.md"), "| p | 3 | c1 | timeout | over 60 s |\n");
    assert_contains(written("tables/code-size.md"), "| nested | 2 | 10 |\n| nested | 30 | too-l");
    assert_lacks(written("tables/speedups.md"), "nested");
}

Test(report_tables, a_wrong_answer_enters_no_ratio_even_if_it_has_samples) {
    RESULTS_FILE("r.json", "", steady_cell("p", 1, "classic", 10),
                 "{\"program\": \"p\", \"size\": 1, \"variant\": \"c2\", \"status\": \"wrong\", "
                 "\"samples_ns\": [1e6]}");
    report_with("r.json");
    assert_contains(written("tables/speedups.md"), "| p | 1 | 10.0 ms | wrong |\n");
    assert_lacks(written("macros.tex"), "{speedup/p/");
}

Test(report_tables, results_without_cells_give_a_page) {
    scratch_file("r.json", "{\"format\": 1, \"complete\": false, \"cells\": []}");
    report_with("r.json");
    assert_contains(written("index.html"), "The run is not complete.");
}

Test(report_tables, the_ranking_orders_by_mean_and_counts_all_cells) {
    report_with(FIXED " --no-figures");
    assert_contains(written("tables/ranking.md"),
                    "| c2 | 1 | 4.00 \\[3.20, 7.07\\] | 3 | 0 | 0 | 1 |\n"
                    "| classic | 2 | 1.00 baseline |  |  |  |  |\n"
                    "| c1 | 3 | 0.50 \\[0.40, 0.79\\] | 0 | 1 | 1 | 2 |\n");
    assert_contains(written("index.html"), "c2 ranks first of 3 variants");
    assert_contains(written("index.html"),
                    "of 0.50 [0.40, 0.79], from 0.25 on p 2 to ≈1.00 on p 1.");
}

Test(report_tables, a_variant_that_lacks_a_program_gets_a_mean_of_its_own) {
    RESULTS_FILE("r.json", "", steady_cell("p", 1, "classic", 8), steady_cell("p", 1, "c2", 4),
                 steady_cell("p", 1, "python", 16), steady_cell("q", 1, "classic", 8),
                 steady_cell("q", 1, "c2", 1));
    report_with("r.json --no-figures");
    assert_contains(written("tables/speedups.md"), "| 2 cells |  | 4.00 | – |\n");
    assert_contains(written("tables/speedups.md"), "| 1 cell |  | 2.00 | 0.50 |\n");
}

Test(report_tables, another_baseline_rebases_without_measuring) {
    report_with(FIXED " --no-figures --baseline c2 -v classic");
    assert_contains(written("tables/speedups.md"), "| program | size | c2 | classic |\n");
    assert_contains(written("tables/speedups.md"), "| p | 3 | 1.00 s | 0.020 |\n");
    Ran ran = shell("varelim report " FIXED " --baseline clasic -o other");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "no variant `clasic`; did you mean `classic`?");
}

Test(report_tables, memory_stands_beside_time) {
    report_with(FIXED " --no-figures");
    assert_contains(written("tables/memory.md"),
                    "| p | c2 | 1 | 50.0 ms | 10.0 ms | 20% | 4 | 3.00 MB | 2.00 GB |\n");
}

Test(report_tables, a_contribution_is_the_cost_without_the_part_over_the_cost_with_it) {
    RESULTS_FILE("r.json", "\"baseline\": \"c2\", \"ablated\": \"c2\",",
                 steady_cell("p", 1, "c2", 10), steady_cell("p", 1, "c2:pre=off", 5),
                 steady_cell("p", 1, "c2:without=s2", 90), steady_cell("q", 1, "c2", 10),
                 steady_cell("q", 1, "c2:pre=off", 20));
    report_with("r.json --no-figures");
    assert_contains(written("tables/ablation-c2.md"), "| rule s2 | 3.00 | 9.00 | unused |\n"
                                                      "| pre-evaluation | ≈1.00 | 0.50 | 2.00 |\n");
}

// Table 1 has 0.77 s and 0.34 s for fib-omega 28, and 94 s and 39.82 s for 38.
Test(report_tables, published_rows_stand_above_the_nearest_measured_ones) {
    RESULTS_FILE("r.json", "", steady_cell("fib-omega", 28, "classic", 30),
                 steady_cell("fib-omega", 28, "c2", 20),
                 steady_cell("fib-omega", 30, "classic", 80),
                 steady_cell("fib-omega", 30, "c2", 100));
    report_with("r.json --no-figures");
    assert_contains(written("tables/published.md"),
                    "| fib-omega | 28 | published | 770 ms | 2.26 |\n"
                    "| fib-omega | 28 | measured | 30.0 ms | 1.50 |\n"
                    "| fib-omega | 38 | published | 94.0 s | 2.36 |\n"
                    "| fib-omega | 30 | measured | 80.0 ms | 0.80 |\n");
    assert_contains(written("figures/machines.dat"), "\"Pentium D 2.8 GHz (published)\"");
}

Test(report_tables, macros_quote_cells_and_means_by_key) {
    report_with(FIXED " --no-figures");
    const char *macros = written("macros.tex");
    assert_contains(macros, "{speedup/p/1/c2/classic}{2.00}");
    assert_contains(macros, "{speedup/p/1/c1/classic}{\\ensuremath{\\approx}1.00}");
    assert_contains(macros, "{speedup-high/p/1/c2/classic}{5.00}");
    assert_contains(macros, "{mean/c2/classic}{4.00}");
    assert_contains(macros, "{pair-mean/c2/classic}{9.28}"); // the cube root of 2 * 8 * 50
    assert_contains(macros, "{count/applications/p/1/c2}{1,234,567}");
    assert_contains(macros, "{status/p/3/c1}{timeout}");
    assert_contains(macros, "{table-1/speedup/ack-omega/11/c2/classic}{0.37}"); // 357.9 / 967
}

Test(report_tables, numbers_round_into_the_next_unit) {
    cr_assert_str_eq(format_duration(999.6e3), "1.00 ms");
    cr_assert_str_eq(format_duration(5603e9), "5603 s");
    cr_assert_str_eq(format_ratio(9.999), "10.0");
    cr_assert_str_eq(format_ratio(0.00226), "0.0023");
    cr_assert_str_eq(format_count(100000), "100,000");
}

Test(report_tables, a_narrow_terminal_gets_the_table_in_parts) {
    Grid *grid = grid_new(NULL);
    grid_key_column(grid, "név");
    grid_column(grid, "one", ALIGN_RIGHT);
    grid_column(grid, "two", ALIGN_RIGHT);
    grid_row(grid);
    grid_add(grid, "漢");
    grid_add(grid, "1");
    grid_add(grid, "2");
    cr_assert_str_eq(grid_terminal(grid, 13, false),
                     "név  one  two\n---  ---  ---\n漢     1    2\n");
    cr_assert_str_eq(grid_terminal(grid, 12, false),
                     "név  one\n---  ---\n漢     1\n\nnév  two\n---  ---\n漢     2\n");
}

Test(report_tables, many_variants_come_in_even_parts_that_each_name_their_rows) {
    Grid *grid = grid_new(NULL);
    grid_key_column(grid, "program");
    grid_row(grid);
    grid_add(grid, "fib");
    for (int i = 10; i < 22; i++) {
        grid_column(grid, string_format("a-variant-%d", i), ALIGN_RIGHT);
        grid_add(grid, "1.00");
    }
    // Seven columns would fit either page, so there are two parts of six.
    assert_contains(grid_html(grid), "a-variant-15</th></tr>");
    assert_contains(grid_html(grid), ">program</th><th scope=\"col\">a-variant-16<");
    assert_contains(grid_latex(grid), "15 \\\\\n");
    setenv("COLUMNS", "116", 1);
    char *printed;
    size_t length;
    FILE *stream = open_memstream(&printed, &length);
    grid_print(grid, stream);
    fclose(stream);
    assert_contains(printed, "\nprogram  a-variant-16");
    free(printed);
}

// Across hosts c2 would seem 0.25 times as fast in Java, and 4 times in OCaml.
Test(report_tables, a_variant_meets_the_baseline_of_its_own_host) {
    Ran ran = shell(
        "cell() { printf '{\"program\": \"fib-omega\", \"size\": 28, \"variant\": \"%%s\","
        " \"status\": \"ok\", \"samples_ns\": [%%s]}%%s' \"$@\"; };"
        "{ echo '{\"format\": 1, \"baseline\": \"classic\", \"complete\": true,"
        " \"machine\": {}, \"build\": {}, \"cells\": [';"
        " cell classic 8e6 ,; cell c2 16e6 ,; cell classic:host=ocaml 6e6 ,;"
        " cell c2:host=ocaml 2e6 ,; cell classic:host=java 64e6 ,; cell c2:host=java 32e6 ']}';"
        "} >r.json && varelim report --no-figures -o r r.json >&2 &&"
        " cat r/tables/{hosts,table-1,speedups}.md");
    assert_exit(ran, 0);
    assert_contains(ran.out, "| OCaml | 6.00 ms | ≈3.00 |");
    assert_contains(ran.out, "| C | 8.00 ms | ≈0.50 |");
    assert_contains(ran.out, "| Java | 64.0 ms | ≈2.00 |");
    assert_contains(ran.out, "| OCaml here | 6.00 ms | ≈3.00 |");
    assert_contains(ran.out, "compared together with its host");
}
