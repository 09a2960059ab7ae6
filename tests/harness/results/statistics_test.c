#include <math.h>

#include "core/support/random.h"
#include "harness/plan/schedule.h"
#include "harness/results/statistics.h"
#include "tests/harness/results/fixture.h"

Test(statistics, median_is_the_middle_or_the_mean_of_two) {
    cr_assert_eq(series_median(&SERIES(9, 1, 4)), 4);
    cr_assert_eq(series_median(&SERIES(9, 1, 4, 2)), 3);
}

// The ranks are those of the tables of the sign test, at 5% for both sides.
Test(statistics, interval_lies_between_the_tabulated_order_statistics) {
    static const size_t ranks[][2] = {{6, 1}, {8, 1}, {9, 2}, {12, 3}, {20, 6}, {100, 40}};
    for (size_t i = 0; i < LENGTH(ranks); i++) {
        Series series = counting_down(ranks[i][0]);
        Estimate median = estimate_median(&series);
        cr_assert(median.bounded);
        cr_assert_eq(median.low, ranks[i][1]);
        cr_assert_eq(median.high, ranks[i][0] + 1 - ranks[i][1]);
    }
}

Test(statistics, thousands_of_rounds_follow_the_normal_approximation) {
    Series series = counting_down(10000);
    cr_assert_float_eq(estimate_median(&series).low, 5000 - 1.96 * 50, 1);
}

Test(statistics, five_rounds_show_no_difference_however_large) {
    Estimate ratio = estimate_ratio(&SERIES(9, 9, 9, 9, 9), &SERIES(1, 1, 1, 1, 1));
    cr_assert(ratio.value == 9 && !ratio.bounded && ratio.inside_noise);
}

Test(statistics, pairing_cancels_a_drift_of_the_machine) {
    Estimate ratio =
        estimate_ratio(&SERIES(11, 22, 44, 88, 55, 33), &SERIES(10, 20, 40, 80, 50, 30));
    cr_assert_float_eq(ratio.value, 1.1, 1e-9);
    cr_assert_not(ratio.inside_noise);
    cr_assert(estimate_ratio(&SERIES(11, 22, 44, 88, 55, 29), &SERIES(10, 20, 40, 80, 50, 30))
                  .inside_noise);
}

// Skewed, with an outlier now and then, as timings are.
static double disturbance(Random *random, double spread) {
    double outlier = random_below(random, 20) == 0 ? 3 : 1;
    return outlier * (1 - spread * log(1 - random_fraction(random)));
}

// The share of intervals that hold the true ratio, when rounds are added as `bench` adds them.
static double coverage(size_t least, size_t most, double spread) {
    enum { TRIALS = 3000 };
    const double truth = 1.7;
    Random random = {least * 1000 + most};
    int covered = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Series slow = {0};
        Series fast = {0};
        while (slow.count < least || (slow.count < most && schedule_wants_more(&slow, &fast, 2))) {
            double drift = 1e6 * (1 + random_fraction(&random));
            vector_push(&slow, truth * drift * disturbance(&random, spread));
            vector_push(&fast, drift * disturbance(&random, spread));
        }
        Estimate ratio = estimate_ratio(&slow, &fast);
        covered += ratio.low <= truth && truth <= ratio.high;
    }
    return (double)covered / TRIALS;
}

Test(statistics, interval_covers_a_known_ratio) {
    static const size_t rounds[] = {6, 9, 12, 17, 30};
    for (size_t i = 0; i < LENGTH(rounds); i++) {
        double share = coverage(rounds[i], rounds[i], 0.11);
        cr_log_info("%zu rounds: %.3f", rounds[i], share);
        cr_assert_geq(share, 0.94, "%zu rounds cover %.3f", rounds[i], share);
    }
}

Test(statistics, stopping_at_a_narrow_interval_keeps_the_coverage) {
    static const double spreads[] = {0.01, 0.02, 0.04, 0.11};
    for (size_t i = 0; i < LENGTH(spreads); i++) {
        double share = coverage(6, 30, spreads[i]);
        cr_log_info("spread %.2f: %.3f", spreads[i], share);
        cr_assert_geq(share, 0.94, "a spread of %.2f covers %.3f", spreads[i], share);
    }
}

static void add_cell(Results *results, int64_t size, const char *variant, int64_t instructions) {
    vector_push(&results->cells,
                NEW(Cell, "p", size, variant, instructions ? STATUS_OK : STATUS_TIMEOUT,
                    .instructions = instructions));
}

Test(statistics, geometric_mean_is_over_the_rows_that_all_finished) {
    static const int64_t rows[][3] = {{200, 100, 50}, {800, 100, 50}, {3200, 100, 0}};
    Results *results = results_new();
    for (int64_t i = 0; i < 3; i++) {
        add_cell(results, i, "base", rows[i][0]);
        add_cell(results, i, "a", rows[i][1]);
        add_cell(results, i, "b", rows[i][2]);
    }
    Strings all = results_variants(results);
    Estimate common = results_geometric_mean(results, "a", "base", &all, METRIC_INSTRUCTIONS);
    Estimate alone =
        results_geometric_mean(results, "a", "base", &(Strings){0}, METRIC_INSTRUCTIONS);
    cr_assert_float_eq(common.value, 4, 1e-9);
    cr_assert_eq(common.rounds, 2);
    cr_assert_float_eq(alone.value, 8, 1e-9);
    cr_assert_not(results_geometric_mean(results, "a", "base", &all, METRIC_TIME).known);
}

Test(statistics, samples_of_different_runs_give_no_interval) {
    Cell old = {.pairing = "one", .samples_ns = SERIES(4, 4, 4, 4, 4, 4)};
    Cell new = {.pairing = "two", .samples_ns = SERIES(2, 2, 2, 2, 2, 2)};
    Estimate ratio = cell_ratio(&old, &new, METRIC_TIME);
    cr_assert(ratio.value == 2 && !ratio.bounded);
    new.pairing = "one";
    cr_assert(cell_ratio(&old, &new, METRIC_TIME).bounded);
}
