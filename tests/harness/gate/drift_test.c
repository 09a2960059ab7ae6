// Separate runs on a machine that does not hold still.
#include "harness/gate/comparison.h"
#include "tests/harness/results/fixture.h"

enum { VARIANTS = 3, PROGRAMS = 3, CELLS = VARIANTS * PROGRAMS };

// Factors on the wall times, a variant in each column and a program in each row.
typedef double Factors[PROGRAMS][VARIANTS];

static const Factors STEADY = {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}};

static Results *run_of(const Factors factors, double waiting, uint64_t seed) {
    Results *results = made_up_run(METRIC_TIME);
    Random random = {seed};
    for (int i = 0; i < CELLS; i++) {
        Cell *cell = made_up_cell(results, string_format("p%d", i / VARIANTS),
                                  string_format("v%d", i % VARIANTS));
        cell->cpu_ns = (int64_t)(1e7 * factors[i / VARIANTS][i % VARIANTS]);
        add_samples(cell, 20, (double)cell->cpu_ns * waiting, 0.01, &random);
    }
    return results;
}

static void expect(const Results *older, const Results *newer, int exit_code, const char *words) {
    save(older, "old.json");
    save(newer, "new.json");
    Ran ran = shell("varelim compare old.json new.json 2>&1 | tr '\\n' ' '; exit $PIPESTATUS");
    assert_exit(ran, exit_code);
    assert_contains(ran.out, words);
}

static void expect_after(const Factors factors, double waiting, int exit_code, const char *words) {
    expect(run_of(STEADY, 1, 1), run_of(factors, waiting, 2), exit_code, words);
}

Test(drift, a_steady_machine_has_every_cell_judged) {
    expect_after(STEADY, 1, 0, "No regression (9 cells judged)");
    expect_after((Factors){{1, 1, 1.2}, {1, 1, 1.2}, {1, 1, 1.2}}, 1, 1, "3 regressions (9 cells");
    expect_after((Factors){{1, 1, 1.2}, {1, 1, 1}, {1, 1, 1}}, 1, 1, "1 regression (9 cells");
}

Test(drift, a_gain_in_one_variant_neither_excuses_nor_accuses_another) {
    expect_after((Factors){{0.5, 1, 1}, {0.5, 1, 1}, {0.5, 1, 1}}, 1, 0, "(9 cells judged)");
    expect_after((Factors){{0.5, 1, 1.2}, {0.5, 1, 1}, {0.5, 1, 1}}, 1, 1, "1 regression");
}

Test(drift, samples_that_waited_for_a_core_are_not_judged) {
    expect_after(STEADY, 1.8, 2, "waited for a core");
}

Test(drift, a_slowdown_that_other_variants_share_is_no_alarm_and_no_pass) {
    expect_after((Factors){{1.3, 1.3, 1.3}, {1.3, 1.3, 1.3}, {1.3, 1.3, 1.3}}, 1, 2, "drifted");
    expect_after((Factors){{1, 1, 1}, {1.3, 1.25, 1.2}, {1, 1, 1}}, 1, 2, "may hide in 3 cells");
}

Test(drift, a_cell_whose_rounds_drift_is_not_judged) {
    Results *newer = run_of(STEADY, 1, 2);
    Cell *cell = fixture_edit(newer, 0);
    for (size_t i = 0; i < cell->samples_ns.count; i++)
        cell->samples_ns.items[i] *= i < 10 ? 1.15 : 1.4;
    cell->cpu_ns = 12750000;
    expect(run_of(STEADY, 1, 1), newer, 2, "may hide in 1 cell");
}

Test(drift, a_regression_beyond_the_disturbance_is_still_an_alarm) {
    expect_after((Factors){{1, 1, 1.3}, {1, 1, 1}, {1, 1, 1}}, 1.8, 1, "1 regression");
    expect_after((Factors){{1.3, 1.3, 1.7}, {1.3, 1.3, 1.3}, {1.3, 1.3, 1.3}}, 1, 1,
                 "1 regression");
    expect_after((Factors){{3, 3, 3}, {3, 3, 3}, {3, 3, 3}}, 1, 1, "9 regressions");
}

Test(drift, a_regression_cannot_pass_because_the_old_run_was_disturbed) {
    Results *older = run_of(STEADY, 1, 1);
    Cell *waited = fixture_edit(older, 0);
    waited->cpu_ns = (int64_t)((double)waited->cpu_ns / 1.3);
    expect(older, run_of(STEADY, 1, 2), 2, "may hide in 1 cell");
    expect_after((Factors){{0.8, 0.8, 1}, {0.8, 0.8, 1}, {0.8, 0.8, 1}}, 1, 2, "may hide in 3");
}

// Whatever the machine does to rows, to all cells and to waiting, a real 30% never exits 0.
Test(drift, no_mix_of_disturbances_lets_a_regression_pass) {
    Random random = {7};
    for (uint64_t trial = 0; trial < 200; trial++) {
        Factors factors;
        double all = 0.6 + random_fraction(&random);
        for (int row = 0; row < PROGRAMS; row++) {
            double machine = all * (0.8 + 0.4 * random_fraction(&random));
            for (int column = 0; column < VARIANTS; column++)
                factors[row][column] = machine * (column == 0 ? 1.3 : 1);
        }
        CellChanges changes =
            comparison_changes(run_of(STEADY, trial % 2 ? 1.5 : 1, trial),
                               run_of(factors, trial % 3 ? 1 : 1.5, ~trial), &(GateOptions){0});
        bool stopped = false;
        for (size_t i = 0; i < changes.count; i++)
            stopped |= changes.items[i]->suspect || changes.items[i]->verdict == VERDICT_REGRESSED;
        cr_assert(stopped, "trial %d", (int)trial);
    }
}

Test(drift, another_affinity_or_quota_is_another_machine) {
    Results *older = run_of(STEADY, 1, 1);
    Results *newer = run_of(STEADY, 1, 2);
    older->machine.allowed_cores = 2;
    newer->machine.allowed_cores = 1;
    expect(older, newer, 2, "2 cores allowed, then 1");
    newer->machine.allowed_cores = 2;
    newer->machine.quota_millicores = 500;
    expect(older, newer, 2, "another quota");
}
