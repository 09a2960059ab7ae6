#include <signal.h>

#include "tests/harness/measure/fixture.h"

#define MOCK "varelim bench --peers peers.json -v mock -p double.lam -o r.json "

// Its third call at size 2 starts a grandchild and hangs.
static const char HANGING[] = "echo >>calls$1\n"
                              "if [ $1 = 2 ] && [ $(wc -l <calls2) = 3 ]; then\n"
                              "  sleep 600 & echo $! >draft; mv draft grandchild; wait\n"
                              "fi\n"
                              "echo $(($1 * 2)); wc -l <calls$1\n";

Test(faults, a_limit_costs_its_cell_and_the_larger_sizes) {
    scratch_file("deep.lam", "let rec f n = if n == 1 then 1 else 1 + f n in f");
    scratch_file("fat.lam", "let rec f l n = if n == 1 then 1 else f (cons n l) n in f []");
    assert_exit(
        shell("varelim bench -p deep.lam,fat.lam --sizes 1,2,3 -v debruijn --baseline debruijn "
              "--stack 2M --heap 24M --rounds 1 -o r.json"),
        0);
    const Results *results = scratch_results("r.json");
    assert_contains(assert_cell(results, "deep", 2, "debruijn", STATUS_DEPTH)->message, "2 MB");
    assert_contains(assert_cell(results, "fat", 2, "debruijn", STATUS_MEMORY)->message, "24 MB");
    assert_cell(results, "deep", 3, "debruijn", STATUS_SKIPPED);
    assert_cell(results, "fat", 1, "debruijn", STATUS_OK);
    cr_assert(results->complete);
}

Test(faults, a_timeout_ends_the_whole_group) {
    scratch_peer("sleep 600 & echo $! >grandchild; wait");
    assert_exit(
        shell(AWAIT GONE MOCK "--baseline mock --sizes 1,2 --timeout 1 && await gone grandchild"),
        0);
    assert_cell(scratch_results("r.json"), "double", 1, "mock", STATUS_TIMEOUT);
    assert_cell(scratch_results("r.json"), "double", 2, "mock", STATUS_SKIPPED);
}

Test(faults, a_second_run_on_one_file_is_refused_by_any_name_and_the_first_is_whole) {
    scratch_peer("touch started; until [ -e go ]; do sleep 0.02; done; echo $(($1 * 2)); echo 5");
    Ran ran = shell(AWAIT MOCK
                    "--baseline mock --sizes 1 --rounds 1 >&2 & await test -e started\n"
                    "second='varelim bench -v classic -p double.lam --sizes 2 --rounds 1 -o'\n"
                    "ln -s r.json link.json\n"
                    "for name in r.json \"$PWD/link.json\" 'r.json --resume' other.json; do\n"
                    "  $second $name >&2; echo $?; done; touch go; wait $!; echo $?; ls r.json*");
    cr_assert_str_eq(ran.out, "2\n2\n2\n0\n0\nr.json\n", "%s", ran.err);
    assert_contains(ran.err, "another run is writing r.json");
    assert_cell(scratch_results("r.json"), "double", 1, "mock", STATUS_OK);
}

Test(faults, a_crash_exits_1_and_spares_the_other_variants) {
    scratch_peer("ulimit -c 0; kill -SEGV $$");
    assert_exit(shell(MOCK "--sizes 1,2 --rounds 1"), 1);
    const Results *results = scratch_results("r.json");
    assert_contains(assert_cell(results, "double", 1, "mock", STATUS_ERROR)->message,
                    "Segmentation");
    assert_cell(results, "double", 2, "mock", STATUS_SKIPPED);
    assert_cell(results, "double", 2, "classic", STATUS_OK);
}

Test(faults, code_that_explodes_is_too_large) {
    assert_exit(shell("echo \"\\\\$(echo x{1..30}). $(echo x{30..1})\" >nest.lam\n"
                      "varelim bench -p nest.lam --sizes 1,2 -v favb --rounds 1 -o r.json"),
                0);
    assert_cell(scratch_results("r.json"), "nest", 1, "favb", STATUS_TOO_LARGE);
    assert_cell(scratch_results("r.json"), "nest", 2, "favb", STATUS_TOO_LARGE);
}

static void stop_in_the_second_row(int number) {
    scratch_peer(HANGING);
    Ran ran = shell(AWAIT GONE "set -m\n" MOCK "--sizes 1,2,3 --rounds 3 &\n"
                               "await test -s grandchild; kill -%d $!; wait $!; code=$?\n"
                               "await gone grandchild; exit $code",
                    number);
    assert_exit(ran, 128 + number);
    cr_assert_not(scratch_results("r.json")->complete);
}

static const Results *resume(void) {
    const Cell *before = assert_cell(scratch_results("r.json"), "double", 1, "classic", STATUS_OK);
    assert_exit(shell(MOCK "--sizes 1,2,3 --rounds 3 --resume"), 0);
    const Results *results = scratch_results("r.json");
    cr_assert(results->complete && results->cells.count == 6);
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        cr_assert(cell->samples_ns.count == 3 && !cell->unfinished);
    }
    const Cell *after = assert_cell(results, "double", 1, "classic", STATUS_OK);
    cr_assert_arr_eq(after->samples_ns.items, before->samples_ns.items, 3 * sizeof(double));
    return results;
}

Test(resume, finishes_a_run_that_was_killed_and_no_grandchild_survives) {
    stop_in_the_second_row(SIGKILL);
    resume();
}

Test(resume, keeps_the_whole_rounds_before_an_interruption) {
    stop_in_the_second_row(SIGTERM);
    cr_assert(assert_cell(scratch_results("r.json"), "double", 2, "mock", STATUS_OK)->unfinished);
    // The peer gives the number of the call as its time: 1 and 4 warm up, and 3 was cut short.
    const double calls[] = {2, 5, 6};
    const Cell *cell = assert_cell(resume(), "double", 2, "mock", STATUS_OK);
    cr_assert_arr_eq(cell->samples_ns.items, calls, sizeof calls);
}

Test(resume, measures_a_row_again_if_a_cell_was_taken_out_of_it) {
    scratch_peer("echo $(($1 * 2)); echo 5");
    assert_exit(shell(MOCK "--sizes 1,2,3 --rounds 3"), 0);
    Results *results = scratch_results("r.json");
    results->cells.count--;
    results_write(results, scratch_file("r.json", ""));
    resume();
}

Test(resume, remembers_that_a_crash_rules_out_the_larger_sizes) {
    scratch_peer("echo >>calls$1; ulimit -c 0; kill -SEGV $$");
    assert_exit(shell(MOCK "--sizes 1,2 --rounds 1"), 1);
    Results *results = scratch_results("r.json");
    results->cells.count -= 2;
    results_write(results, scratch_file("r.json", ""));
    assert_exit(shell(MOCK "--sizes 1,2 --rounds 1 --resume"), 1);
    assert_cell(scratch_results("r.json"), "double", 2, "mock", STATUS_SKIPPED);
    cr_assert_str_eq(shell("ls calls*").out, "calls1\n");
}

Test(resume, refuses_another_suite_or_build_and_leaves_the_file) {
    scratch_peer("echo $(($1 * 2)); echo 5");
    assert_exit(shell(MOCK "--sizes 1 --rounds 1 --resume && cp r.json kept.json"), 0);
    assert_contains(shell(MOCK "--sizes 1,2 --rounds 1 --resume").err, "a different suite");
    Ran ran = shell("echo '\\n. n + n' >double.lam; " MOCK "--sizes 1 --rounds 1 --resume");
    assert_exit(ran, 2);
    assert_contains(ran.err, "a different suite");
    assert_exit(shell("cmp r.json kept.json"), 0);
    Results *results = scratch_results("r.json");
    results->build.id = "another";
    results_write(results, scratch_file("r.json", ""));
    assert_contains(shell(MOCK "--sizes 1 --rounds 1 --resume").err, "a different build");
}

Test(faults, a_file_that_cannot_grow_stays_valid_and_is_kept_by_the_next_run) {
    scratch_peer("echo $(($1 * 2)); echo 5");
    Ran ran = shell("(ulimit -f 3; " MOCK "--sizes 1,2,3,4,5,6 --rounds 1) 2>&1 | cat; ls -A");
    assert_contains(ran.out, "cannot write r.json");
    assert_lacks(ran.out, ".varelim");
    const Results *partial = scratch_results("r.json");
    cr_assert(!partial->complete && partial->cells.count > 0);
    assert_contains(shell(MOCK "--sizes 1 --rounds 1").err, "kept as r.json.old");
    cr_assert_eq(scratch_results("r.json.old")->cells.count, partial->cells.count);
}
