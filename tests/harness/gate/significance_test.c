#include "harness/gate/significance.h"

#include <math.h>

#include "core/support/random.h"
#include "tests/support/support.h"

enum { MOST_SAMPLES = 120 };

// Differences of sizes 1 ... count, where those in the bit set `negative` go the other way.
static double paired_with_signs(size_t count, uint64_t negative) {
    double before[MOST_SAMPLES];
    double after[MOST_SAMPLES];
    for (size_t i = 0; i < count; i++) {
        bool falls = i < 64 && (negative >> i & 1);
        before[i] = 1000;
        after[i] = 1000 * exp((falls ? -0.01 : 0.01) * (double)(i + 1));
    }
    return significance_paired(before, after, count);
}

static int negative_rank_sum(unsigned negative) {
    int sum = 0;
    for (int rank = 1; negative; rank++, negative >>= 1)
        sum += negative & 1 ? rank : 0;
    return sum;
}

Test(significance, the_paired_test_agrees_with_counting_all_signs) {
    enum { COUNT = 8, PATTERNS = 1 << COUNT };
    for (unsigned seen = 0; seen < PATTERNS; seen++) {
        int as_extreme = 0;
        for (unsigned other = 0; other < PATTERNS; other++)
            as_extreme += negative_rank_sum(other) <= negative_rank_sum(seen);
        cr_assert_float_eq(paired_with_signs(COUNT, seen), (double)as_extreme / PATTERNS, 1e-12);
    }
}

Test(significance, the_unpaired_test_agrees_with_counting_all_orders) {
    enum { BEFORE = 4, AFTER = 6, ORDERS = 210, PATTERNS = 1 << (BEFORE + AFTER) };
    for (unsigned seen = 0; seen < PATTERNS; seen++) {
        if (__builtin_popcount(seen) != AFTER)
            continue;
        double sides[2][AFTER];
        size_t lengths[2] = {0};
        for (unsigned value = 0; value < BEFORE + AFTER; value++)
            sides[seen >> value & 1][lengths[seen >> value & 1]++] = value;
        int as_extreme = 0;
        for (unsigned other = 0; other < PATTERNS; other++)
            as_extreme += __builtin_popcount(other) == AFTER &&
                          negative_rank_sum(other) >= negative_rank_sum(seen);
        cr_assert_float_eq(significance_unpaired(sides[0], BEFORE, sides[1], AFTER),
                           (double)as_extreme / ORDERS, 1e-12);
    }
}

Test(significance, equal_samples_are_no_evidence) {
    double same[] = {5, 5, 5, 5, 5, 5, 5, 5};
    cr_assert_float_eq(significance_paired(same, same, LENGTH(same)), 1, 1e-12);
    cr_assert_float_eq(significance_unpaired(same, LENGTH(same), same, LENGTH(same)), 1, 1e-12);
}

Test(significance, few_samples_put_a_floor_under_the_p_value) {
    cr_assert_float_eq(significance_floor(true, 5, 7), 1.0 / 32, 1e-12);
    cr_assert_float_eq(significance_floor(false, 5, 5), 1.0 / 252, 1e-12);
    cr_assert_eq(significance_samples_needed(true, 0.001), 10); // 2^10 = 1024
    cr_assert_eq(significance_samples_needed(false, 0.001), 7); // C(12, 6) = 924
}

Test(significance, long_samples_keep_the_level) {
    enum { TRIALS = 1000 };
    Random random = {7};
    int alarms[2] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        double before[MOST_SAMPLES];
        double after[MOST_SAMPLES];
        for (size_t i = 0; i < MOST_SAMPLES; i++) {
            before[i] = 1 + pow(random_fraction(&random), 4);
            after[i] = 1 + pow(random_fraction(&random), 4);
        }
        alarms[0] += significance_paired(before, after, MOST_SAMPLES) <= 0.1;
        alarms[1] += significance_unpaired(before, MOST_SAMPLES, after, MOST_SAMPLES) <= 0.1;
    }
    // 100 are expected, with a standard deviation of 9.5.
    for (size_t i = 0; i < LENGTH(alarms); i++)
        cr_assert(alarms[i] > 70 && alarms[i] < 130, "%d alarms", alarms[i]);
}

Test(significance, holm_multiplies_by_the_hypotheses_left_and_keeps_the_order) {
    double p_values[] = {0.01, 0.04, 0.03, 0.005, 0.9};
    const double expected[] = {0.04, 0.09, 0.09, 0.025, 0.9};
    significance_correct(p_values, LENGTH(p_values));
    for (size_t i = 0; i < LENGTH(p_values); i++)
        cr_assert_float_eq(p_values[i], expected[i], 1e-12);
}
