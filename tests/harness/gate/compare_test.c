#include "harness/gate/comparison.h"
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

Test(compare, a_changed_program_is_no_slowdown) {
    Runs runs = counted(1000, 9000);
    runs.after->program_hash = "other text";
    expect(runs, "", 2, "program changed");
    add_steady_cell(runs);
    expect(runs, "", 0, "1 cell judged; program changed: 1");
    runs.after->status = STATUS_TIMEOUT;
    expect(runs, "", 0, "program changed");
    runs.after->status = STATUS_WRONG;
    expect(runs, "", 1, "no longer ok");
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
