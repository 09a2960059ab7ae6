#include "harness/gate/significance.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/heap.h"

// Past these sizes the normal approximation stands in. In the tails it errs towards no alarm.
enum { EXACT_PAIRS = 100, EXACT_PRODUCT = 2500 };

static double normal_at_most(size_t statistic, double mean, double variance) {
    return erfc((mean - (double)statistic - 0.5) / sqrt(2 * variance)) / 2;
}

// The chance that a random subset of 1 ... count sums to at most `statistic`.
static double signed_rank_at_most(size_t statistic, size_t count) {
    if (count > EXACT_PAIRS) {
        double n = (double)count;
        return normal_at_most(statistic, n * (n + 1) / 4, n * (n + 1) * (2 * n + 1) / 24);
    }
    double *at_most = NEW_ARRAY(double, statistic + 1);
    for (size_t sum = 0; sum <= statistic; sum++)
        at_most[sum] = 1;
    for (size_t rank = 1; rank <= count; rank++)
        for (size_t sum = statistic + 1; sum-- > 0;)
            at_most[sum] = (at_most[sum] + (sum >= rank ? at_most[sum - rank] : 0)) / 2;
    return at_most[statistic];
}

// The chance that a random interleaving of two samples has at most `statistic` inverted pairs. The
// greatest value is from the first sample, and inverts a pair with each of the second, or it is
// not.
static double inversions_at_most(size_t statistic, size_t first_count, size_t second_count) {
    if (first_count * second_count > EXACT_PRODUCT) {
        double pairs = (double)first_count * (double)second_count;
        double values = (double)(first_count + second_count);
        return normal_at_most(statistic, pairs / 2, pairs * (values + 1) / 12);
    }
    size_t width = statistic + 1;
    double *at_most = NEW_ARRAY(double, (second_count + 1) * width);
    for (size_t i = 0; i < (second_count + 1) * width; i++)
        at_most[i] = 1;
    for (size_t first = 1; first <= first_count; first++) {
        for (size_t second = 1; second <= second_count; second++) {
            double *row = at_most + second * width;
            const double *shorter = row - width;
            double share = (double)first / (double)(first + second);
            for (size_t sum = width; sum-- > 0;)
                row[sum] =
                    share * (sum >= second ? row[sum - second] : 0) + (1 - share) * shorter[sum];
        }
    }
    return at_most[second_count * width + statistic];
}

double significance_paired(const double *before, const double *after, size_t count) {
    // The negative ranks sum to the number of pairs of differences whose mean is negative.
    size_t against = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = i; j < count; j++)
            against += after[i] * after[j] <= before[i] * before[j];
    return signed_rank_at_most(against, count);
}

double significance_unpaired(const double *before, size_t before_count, const double *after,
                             size_t after_count) {
    size_t against = 0;
    for (size_t i = 0; i < before_count; i++)
        for (size_t j = 0; j < after_count; j++)
            against += after[j] <= before[i];
    return inversions_at_most(against, before_count, after_count);
}

double significance_floor(bool paired, size_t before_count, size_t after_count) {
    if (paired)
        return signed_rank_at_most(0, before_count < after_count ? before_count : after_count);
    return inversions_at_most(0, before_count, after_count);
}

size_t significance_samples_needed(bool paired, double level) {
    size_t count = 1;
    while (significance_floor(paired, count, count) > level)
        count++;
    return count;
}

static int compare_pointed(const void *left_item, const void *right_item) {
    double left = **(double *const *)left_item;
    double right = **(double *const *)right_item;
    return (left > right) - (left < right);
}

void significance_correct(double *p_values, size_t count) {
    double **ascending = NEW_ARRAY(double *, count + 1);
    for (size_t i = 0; i < count; i++)
        ascending[i] = &p_values[i];
    qsort(ascending, count, sizeof *ascending, compare_pointed);
    double highest = 0;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, fmin(1, *ascending[i] * (double)(count - i)));
        *ascending[i] = highest;
    }
}
