// Several results files in one report.
#include "tests/harness/json/fixture.h"
#include "tests/harness/report/fixture.h"

static void measured(const char *name, const char *suite, const char *cpu, const char *commit,
                     const char *date, double classic, double c2) {
    RESULTS_FILE(name,
                 string_format("\"suite\": \"%s\", \"machine\": {\"cpu\": \"%s\"}, "
                               "\"build\": {\"commit\": \"%s\", \"commit_date\": \"%s\"},",
                               suite, cpu, commit, date),
                 steady_cell("p", 1, "classic", classic), steady_cell("p", 1, "c2", c2));
}

Test(report_files, commits_stand_in_the_order_of_their_moments) {
    measured("new.json", "s", "A", "bbbbbbb222", "2026-01-01T11:00:00Z", 10, 2);
    measured("old.json", "s", "A", "aaaaaaa111", "2026-01-01T12:00:00+02:00", 10, 5);
    report_with("new.json old.json --no-figures");
    const char *history = written("tables/history.md");
    assert_contains(history, "| variant | aaaaaaa | bbbbbbb |\n");
    assert_contains(history, "| classic | 10.0 ms | ≈10.0 ms |\n");
    assert_contains(history, "| c2 | 5.00 ms | 2.00 ms |\n");
    assert_contains(written("figures/history.dat"), "1 2 0 5 5 5 \"p 1\" \"c2\"\n1 2 1 2 2 2 ");
    assert_contains(written("tables/speedups.md"), "| 10.0 ms | 5.00 |\n");
}

Test(report_files, a_changed_program_breaks_its_history) {
    shell("sed 's/\"p1\"/\"p2\"/; s/aaaaaaa111/bbbbbbb222/; s/2026-01/2026-02/' " FIXED " >b.json");
    report_with(FIXED " b.json --no-figures");
    assert_contains(written("tables/history.md"), "| p | 1 | classic | 150 ms | †150 ms |\n");
    assert_contains(written("figures/history.dat"), "\"p 1\" \"classic\"\n\n1 1 1 150 ");
}

Test(report_files, the_history_of_counts_breaks_wherever_compare_refuses_to_judge) {
    const char *const changes[][2] = {{"s/x86_64/aarch64/", "†2,000"},
                                      {"s/libc.so.6 1/libc.so.6 2/", "†2,000"},
                                      {"s/gcc 12/gcc 13/", "†2,000"},
                                      {"s/6.1.0/6.8.0/", "| 2,000"}};
    scratch_file("a.json",
                 json("{'format': 1, 'build': {'commit': 'aaaaaaa', 'compiler': 'gcc 12'},"
                      " 'machine': {'system': 'Linux 6.1.0 x86_64',"
                      " 'libraries': 'libc.so.6 1'}, 'cells': [{'program': 'p', 'size': 1,"
                      " 'variant': 'classic', 'status': 'ok', 'instructions': 1000}]}")
                     ->text);
    for (size_t i = 0; i < LENGTH(changes); i++) {
        shell("sed 's/aaaaaaa/bbbbbbb/; s/1000/2000/; %s' a.json >b.json", changes[i][0]);
        report_with("a.json b.json --no-figures");
        assert_contains(written("tables/history.md"), changes[i][1]);
        assert_exit(shell("varelim compare a.json b.json"), strstr(changes[i][1], "†") ? 2 : 1);
    }
}

Test(report_files, each_machine_has_its_own_speedups_and_no_common_history) {
    measured("a.json", "s", "A", "aaaaaaa111", "", 10, 5);
    measured("b.json", "s", "B", "bbbbbbb222", "", 900, 300);
    report_with("a.json b.json --no-figures");
    assert_contains(written("tables/machines.md"), "| p | 1 | A | 2.00 |\n| p | 1 | B | 3.00 |\n");
    assert_contains(written("tables/b.speedups.md"), "| 900 ms | 3.00 |\n");
    assert_lacks(shell("ls out/tables").out, "history");
}

Test(report_files, no_ratio_is_formed_between_two_files) {
    RESULTS_FILE("a.json", "", steady_cell("fib-omega", 28, "classic", 10));
    RESULTS_FILE("b.json", "", steady_cell("fib-omega", 28, "c2", 5));
    report_with("a.json b.json --no-figures");
    assert_contains(written("tables/b.speedups.md"), "| not run | (5.00 ms) |\n");
    assert_lacks(written("macros.tex"), "b/speedup/");
    assert_lacks(shell("ls out/tables").out, "machines");
}

Test(report_files, suites_with_one_file_name_are_kept_apart) {
    shell("mkdir other");
    measured("r é.json", "s", "A", "aaaaaaa111", "", 10, 5);
    measured("other/r é.json", "t", "A", "bbbbbbb222", "", 10, 1);
    report_with("'r é.json' 'other/r é.json' --no-figures");
    assert_contains(written("macros.tex"), "{r/speedup/p/1/c2/classic}{2.00}");
    assert_contains(written("macros.tex"), "{r-2/speedup/p/1/c2/classic}{10.0}");
}
