#include "core/base/heap.h"
#include "harness/gate/comparison.h"
#include "harness/results/machines.h"
#include "tests/harness/results/fixture.h"

// Two runs with one cell each, which a test then changes.
typedef struct {
    Results *older;
    Results *newer;
    Cell *before;
    Cell *after;
} Runs;

static Runs runs_of(Metric metric) {
    Runs runs = {made_up_run(metric), made_up_run(metric)};
    runs.before = made_up_cell(runs.older, "fib", "c2");
    runs.after = made_up_cell(runs.newer, "fib", "c2");
    return runs;
}

static Runs counted(int64_t before, int64_t after) {
    Runs runs = runs_of(METRIC_INSTRUCTIONS);
    runs.before->instructions = before;
    runs.after->instructions = after;
    return runs;
}

static Runs timed(size_t rounds, double ratio) {
    Runs runs = runs_of(METRIC_TIME);
    Random random = {1};
    add_samples(runs.before, rounds, 1e7, 0.002, &random);
    add_samples(runs.after, rounds, 1e7 * ratio, 0.002, &random);
    return runs;
}

static Runs interleaved(Runs runs) {
    runs.newer->against = runs.older;
    return runs;
}

static void add_steady_cell(Runs runs) {
    made_up_cell(runs.older, "steady", "c2")->instructions = 5000;
    made_up_cell(runs.newer, "steady", "c2")->instructions = 5000;
}

static Ran expect(Runs runs, const char *options, int exit_code, const char *words) {
    save(runs.older, "old.json");
    save(runs.newer, "new.json");
    Ran ran =
        shell("varelim compare %s new.json %s", runs.newer->against ? "" : "old.json", options);
    assert_exit(ran, exit_code);
    assert_contains(ran.out, words);
    return ran;
}

Test(compare, instructions_regress_above_one_per_cent) {
    expect(counted(100000, 101000), "", 0, "No regression (1 cell judged)");
    expect(counted(100000, 101010), "", 1, "+1.01%");
    expect(counted(100000, 90000), "", 0, "improved");
}

Test(compare, the_threshold_can_be_moved) {
    expect(counted(100000, 102000), "--threshold 3", 0, "within threshold");
    expect(counted(100000, 100001), "--threshold 0", 1, "1 regression");
    expect(counted(100000, 102000), "--time-threshold 3", 1, "1 regression");
    expect(timed(10, 1.3), "--threshold 40", 0, "within threshold");
    expect(timed(10, 1.3), "--threshold 40 --time-threshold 20", 1, "1 regression");
    assert_exit(shell("varelim compare old.json new.json --threshold nan"), 2);
}

Test(compare, separate_runs_are_allowed_a_drift_that_interleaved_ones_are_not) {
    expect(timed(10, 1.08), "", 0, "drift");
    expect(timed(10, 1.2), "", 1, "1 regression");
    expect(timed(10, 0.8), "", 0, "improved");
    expect(interleaved(timed(10, 1.08)), "", 1, "paired");
    expect(interleaved(timed(10, 1.04)), "", 0, "within threshold");
}

Test(compare, a_large_change_that_is_not_significant_passes) {
    Runs runs = runs_of(METRIC_TIME);
    const double before[] = {100, 300, 100, 100, 300, 100, 300};
    for (size_t i = 0; i < LENGTH(before); i++) {
        vector_push(&runs.before->samples_ns, before[i]);
        vector_push(&runs.after->samples_ns, 400 - before[i]);
    }
    assert_contains(expect(runs, "", 0, "not significant").out, "≈+200.0%");
}

Test(compare, rounds_too_few_for_any_alarm_give_no_verdict) {
    // Two samples a side fall in the worst of C(4, 2) = 6 orders too often; C(6, 3) = 20.
    Ran ran = expect(timed(2, 3), "", 2, "not judged");
    assert_contains(ran.err, "--rounds 3");
    assert_contains(expect(interleaved(timed(2, 1)), "", 2, "No verdict").err, "--rounds 7");
    expect(interleaved(timed(4, 3)), "", 1, "too few rounds for the paired test");
}

Test(compare, a_cell_that_is_no_longer_ok_is_a_regression) {
    for (Status status = STATUS_WRONG; status <= STATUS_SKIPPED; status++) {
        Runs runs = counted(1000, 0);
        runs.after->status = status;
        assert_contains(expect(runs, "", 1, "no longer ok").out, status_name(status));
    }
}

Test(compare, another_answer_to_the_same_program_is_a_regression) {
    Runs runs = counted(1000, 1000);
    runs.after->answer = "90";
    expect(runs, "", 1, "new answer");
}

Test(compare, the_new_build_is_not_the_judge_of_the_old_answer) {
    Runs runs = interleaved(counted(0, 1000));
    runs.newer->baseline = runs.after->variant;
    runs.before->status = STATUS_WRONG;
    runs.before->answer = "90";
    runs.before->checked_against = "baseline";
    expect(runs, "", 1, "new answer");
    runs.before->checked_against = "known";
    expect(runs, "", 2, "now ok");
}

Test(compare, the_samples_of_a_run_by_instructions_are_not_judged) {
    Runs runs = timed(10, 2);
    runs.older->metric = runs.newer->metric = METRIC_INSTRUCTIONS;
    runs.before->instructions = runs.after->instructions = 1000;
    expect(runs, "", 0, "(1 cell judged)");
}

Test(compare, a_changed_program_is_no_regression_and_passes_only_if_it_is_no_slower) {
    Runs runs = counted(1000, 1005);
    runs.after->program_hash = "other text";
    expect(runs, "", 2, "program changed");
    add_steady_cell(runs);
    expect(runs, "", 0, "1 cell judged; program changed: 1");
    runs.after->instructions = 9000;
    assert_contains(expect(runs, "", 2, "+800.00%").err, "whose program changed");
    runs.after->status = STATUS_TIMEOUT;
    expect(runs, "", 2, "program changed");
    runs.after->status = STATUS_WRONG;
    expect(runs, "", 1, "no longer ok");
}

static Runs peer_with_new_version(size_t rounds, double ratio) {
    Runs runs = timed(rounds, ratio);
    runs.before->variant = runs.after->variant = "mine";
    runs.before->peer_version = "mine 1.0";
    runs.after->peer_version = "mine 1.1";
    Random random = {3};
    add_samples(made_up_cell(runs.older, "fib", "classic"), rounds, 1e7, 0.002, &random);
    add_samples(made_up_cell(runs.newer, "fib", "classic"), rounds, 1e7, 0.002, &random);
    return runs;
}

Test(compare, a_peer_of_another_version_passes_only_if_it_is_no_slower) {
    expect(peer_with_new_version(10, 1.05), "", 0, "1 cell judged; not judged: 1");
    assert_contains(expect(peer_with_new_version(10, 42), "", 2, "No verdict").err,
                    "mine 1.0, then mine 1.1");
    expect(peer_with_new_version(10, 1.2), "", 2, "No verdict");
    expect(peer_with_new_version(10, 1.2), "--threshold 30", 0, "No regression");
}

Test(compare, the_version_of_a_peer_built_from_the_commit_is_no_obstacle) {
    Runs runs = peer_with_new_version(10, 42);
    runs.older->revision.commit = "1111111";
    runs.newer->revision.commit = "2222222";
    expect(runs, "", 1, "1 regression");
}

Test(compare, a_cell_without_a_count_does_not_pass_if_it_took_far_longer) {
    Runs runs = timed(1, 42);
    runs.older->metric = runs.newer->metric = METRIC_INSTRUCTIONS;
    add_steady_cell(runs);
    assert_contains(expect(runs, "", 2, "nothing measured").err, "--metric time");
    runs.after->samples_ns.items[0] = 1.5e7;
    expect(runs, "", 0, "nothing measured");
}

static Runs counting(const char *name, int64_t before, int64_t after) {
    Runs runs = counted(1000, 1000);
    vector_push(&runs.before->counts, NEW(NamedCount, name, before));
    vector_push(&runs.after->counts, NEW(NamedCount, name, after));
    return runs;
}

Test(compare, allocation_and_code_size_are_judged_on_request) {
    expect(counting("bytes_allocated", 1000, 1020), "", 0, "No regression");
    expect(counting("bytes_allocated", 1000, 1020), "--gate allocation", 1, "+2.00%");
    expect(counting("bytes_allocated", 1000, 1010), "--gate allocation", 0, "2 figures judged");
    expect(counting("bytes_allocated", 0, 0), "--gate allocation", 0, "No regression");
    expect(counting("bytes_allocated", 0, 16), "--gate allocation", 1, "1 regression");
    expect(counting("code_size", 50, 51), "--gate allocation,code-size", 1, "code-size");
    assert_contains(expect(counting("code_size", 50, 50), "--gate allocation", 2, "No verdict").err,
                    "--gate allocation judged nothing");
    assert_contains(shell("varelim compare old.json new.json --gate peek").err, "mean `peak`");
}

Test(compare, peak_memory_must_rise_by_a_share_and_by_an_amount) {
    const int megabytes[][3] = {{5, 6, 0}, {100, 109, 0}, {100, 111, 1}, {5, 8, 1}, {50, 20, 0}};
    for (size_t i = 0; i < LENGTH(megabytes); i++) {
        Runs runs = counted(1000, 1000);
        runs.before->peak_bytes = megabytes[i][0] << 20;
        runs.after->peak_bytes = megabytes[i][1] << 20;
        expect(runs, "--gate peak", megabytes[i][2], "peak");
    }
}

static Runs loading(Runs runs, int64_t before, int64_t after) {
    runs.before->load_ns = before;
    runs.after->load_ns = after;
    return runs;
}

Test(compare, the_time_to_load_needs_rounds_and_one_machine) {
    expect(loading(interleaved(timed(10, 1)), 1000000, 1300000), "--gate load", 1, "+30.0%");
    expect(loading(timed(10, 1), 1000000, 1300000), "--gate load", 0, "over 50%");
    expect(loading(timed(10, 1), 20000, 60000), "--gate load", 0, "No regression");
    expect(loading(timed(4, 1), 1000000, 3000000), "--gate load", 2, "--rounds 6");
    Runs runs = loading(counted(1000, 1000), 1000000, 1000000);
    runs.newer->machine.id = "two";
    expect(runs, "--gate load", 2, "different machines");
}

// Of a rise of 8% in c2 on fib, after commits with these messages.
static Verdict verdict_after(const char *first, const char *second) {
    GateOptions options = {0};
    acceptances_add(&options.acceptances, "1111111", first);
    acceptances_add(&options.acceptances, "2222222", second);
    Runs runs = counted(1000, 1080);
    return comparison_changes(runs.older, runs.newer, &options).items[0]->verdict;
}

Test(compare, a_trailer_accepts_what_it_names_and_no_more) {
    const char *const accepting[] = {
        "Subject\n\nAccept-slowdown: c2", "Accept-slowdown: c2 fib",
        "Accept-slowdown: c2 8",          "accept-Slowdown :\tc2  fib  +8.5 %\r\nmore",
        "Accept-slowdown: all 8,5%",      "Accept-slowdown: rules/c2.rules fib.lam 10%",
    };
    const char *const others[] = {
        "Accept-slowdown: c1",          "Accept-slowdown: c2 ack",
        "Accept-slowdown: c2 7.9%",     "Accept-slowdown:",
        "Accept-slowdown: c2 fib much", "Accept-slowdown: c2 -9%",
        "See Accept-slowdown: c2",      "Accept-slowdown: c2 5\nAccept-slowdown: c2 fib 5",
    };
    for (size_t i = 0; i < LENGTH(accepting); i++)
        cr_assert_eq(verdict_after(accepting[i], ""), VERDICT_ACCEPTED, "%s", accepting[i]);
    for (size_t i = 0; i < LENGTH(others); i++)
        cr_assert_eq(verdict_after(others[i], ""), VERDICT_REGRESSED, "%s", others[i]);
    cr_assert_eq(verdict_after("Accept-slowdown: c2 4", "Accept-slowdown: c2 4"), VERDICT_ACCEPTED);
}

Test(compare, a_changed_rule_file_is_what_is_judged) {
    Runs runs = counted(1000, 2000);
    runs.before->variant_hash = "rules";
    runs.after->variant_hash = "other rules";
    expect(runs, "", 1, "+100.00%");
}

Test(compare, new_and_missing_cells_are_named) {
    Runs runs = counted(1000, 9000);
    runs.after->size = 11;
    expect(runs, "", 2, "0 cells judged; new cell: 1; missing cell: 1");
    add_steady_cell(runs);
    expect(runs, "", 0, "missing cell");
}

Test(compare, cells_that_failed_before_are_no_judgement) {
    Runs runs = counted(0, 1000);
    runs.before->status = STATUS_TIMEOUT;
    expect(runs, "", 2, "now ok");
    runs.after->status = STATUS_DEPTH;
    expect(runs, "", 2, "ok in neither");
}

Test(compare, an_unfinished_run_cannot_pass_but_can_fail) {
    Runs runs = counted(1000, 0);
    add_steady_cell(runs);
    runs.newer->complete = false;
    runs.after->status = STATUS_SKIPPED;
    assert_contains(expect(runs, "", 2, "missing cell").err, "--resume");
    runs.after->status = STATUS_ERROR;
    expect(runs, "", 1, "no longer ok");
}

Test(compare, times_are_judged_on_one_machine_only) {
    Runs runs = timed(10, 2);
    runs.newer->machine.id = "two";
    assert_contains(expect(runs, "", 2, "not judged").err, "different machines");
    runs.after->machine = &runs.older->machine;
    expect(runs, "", 1, "1 regression");
}

Test(compare, machines_of_one_name_are_one_if_their_processors_are) {
    Runs runs = timed(10, 2);
    runs.newer->machine.id = "two";
    machine_set_name(&runs.older->machine, "hosted");
    machine_set_name(&runs.newer->machine, "desk");
    expect(runs, "", 2, "machine hosted, then desk");
    machine_set_name(&runs.newer->machine, "hosted");
    expect(runs, "", 1, "1 regression");
    runs.newer->machine.cpu = "Second CPU";
    expect(runs, "", 2, "First CPU, then Second CPU");
}

Test(compare, times_are_not_judged_across_generations_of_one_name) {
    Runs runs = timed(10, 2);
    runs.newer->machine.generation = "cpu family 23";
    expect(runs, "", 1, "1 regression"); // the older file does not tell
    runs.older->machine.generation = "cpu family 26";
    expect(runs, "", 2, "cpu family 26, then cpu family 23");
    runs.older->machine.generation = "cpu family 23";
    expect(runs, "", 1, "1 regression");
}

Test(compare, counts_across_generations_need_the_same_routines) {
    Runs runs = counted(1000, 2000);
    runs.older->machine.generation = "cpu family 26";
    runs.newer->machine.generation = "cpu family 23";
    expect(runs, "", 2, "those for cpu family 26, then");
    runs.older->machine.routines = runs.newer->machine.routines = "SSE2";
    expect(runs, "", 1, "1 regression");
}

Test(compare, counts_are_judged_across_machines_but_not_across_compilers) {
    Runs runs = counted(1000, 2000);
    runs.newer->machine = (Machine){"two", "Second CPU", "Linux 6.8.0 x86_64", 8};
    expect(runs, "", 2, "those for First CPU, then");
    runs.older->machine.routines = runs.newer->machine.routines = "SSE2";
    runs.older->machine.libraries = "libc.so.6 1";
    runs.newer->machine.libraries = "libc.so.6 2";
    expect(runs, "", 2, "different libraries");
    runs.newer->machine.libraries = runs.older->machine.libraries;
    expect(runs, "", 1, "1 regression");
    runs.newer->machine.system = "Linux 6.8.0 aarch64";
    expect(runs, "", 2, "x86_64, then aarch64");
    runs.newer->build.compiler = "clang 14.0.6";
    assert_contains(expect(runs, "", 2, "not judged").err, "gcc 12.2.0, then clang 14.0.6");
}

Test(compare, times_are_not_judged_against_counts) {
    Runs runs = counted(1000, 1000);
    runs.newer = timed(10, 1).newer;
    assert_contains(expect(runs, "", 2, "not judged").err, "--metric");
}

Test(compare, empty_runs_give_no_verdict) {
    expect((Runs){made_up_run(METRIC_TIME), made_up_run(METRIC_TIME)}, "", 2, "No verdict");
    Ran alone = shell("varelim compare old.json");
    assert_exit(alone, 2);
    assert_contains(alone.err, "--against");
}

Test(compare, names_stay_text_in_markdown) {
    Runs runs = counted(1000, 2000);
    runs.before->program = runs.after->program = "a|<b>";
    assert_contains(expect(runs, "--markdown", 1, "a\\|\\<b\\>").out, "**1 regression**");
}

// How many of `trials` comparisons of 30 cells in 30 rounds, with a noise of 11%, find a regression
// when the first cell's time is multiplied by `ratio`.
static int count_alarms(int trials, double ratio) {
    Random random = {2};
    int alarms = 0;
    for (int trial = 0; trial < trials; trial++) {
        Results *newer = made_up_run(METRIC_TIME);
        newer->against = made_up_run(METRIC_TIME);
        for (int i = 0; i < 30; i++) {
            const char *program = string_format("p%d", i);
            add_samples(made_up_cell(newer->against, program, "c2"), 30, 1e7, 0.11, &random);
            add_samples(made_up_cell(newer, program, "c2"), 30, i ? 1e7 : 1e7 * ratio, 0.11,
                        &random);
        }
        CellChanges changes = comparison_changes(newer->against, newer, &(GateOptions){0});
        bool alarm = false;
        for (size_t i = 0; i < changes.count; i++)
            alarm |= verdict_is_regression(changes.items[i]->verdict);
        alarms += alarm;
    }
    return alarms;
}

Test(compare, noise_alone_raises_an_alarm_in_under_one_comparison_of_a_hundred) {
    int alarms = count_alarms(1000, 1);
    cr_assert_lt(alarms, 10, "%d alarms", alarms);
}

Test(compare, a_fifth_more_time_in_one_noisy_cell_is_found_nine_times_in_ten) {
    int alarms = count_alarms(200, 1.2);
    cr_assert_geq(alarms, 180, "%d alarms", alarms);
}
