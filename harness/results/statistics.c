#include "harness/results/statistics.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/heap.h"

// The chance that an interval misses on one given side.
static const double TAIL = 0.025;

// Instruction counts repeat to well within this share, so a smaller difference says nothing.
static const double INSTRUCTION_NOISE = 0.001;

// A sample that takes this much more wall time than processor time was kept waiting.
static const double WAITING_FACTOR = 1.1;

static int compare_numbers(const void *left_item, const void *right_item) {
    double left = *(const double *)left_item;
    double right = *(const double *)right_item;
    return (left > right) - (left < right);
}

// In logarithms, because 2^-tosses underflows.
static double binomial_term(size_t heads, size_t tosses) {
    return exp(lgamma((double)tosses + 1) - lgamma((double)heads + 1) -
               lgamma((double)(tosses - heads) + 1) - (double)tosses * M_LN2);
}

double binomial_tail(size_t heads, size_t tosses) {
    double sum = 0;
    for (size_t i = 0; i <= heads && i <= tosses; i++)
        sum += binomial_term(i, tosses);
    return fmin(sum, 1);
}

// The greatest k such that the k-th least of `count` samples lies above the median with a chance
// of at most TAIL; 0 if even the least does so more often.
static size_t interval_rank(size_t count) {
    size_t rank = 0;
    double tail = binomial_term(0, count);
    while (tail <= TAIL)
        tail += binomial_term(++rank, count);
    return rank;
}

static Estimate point(double value, size_t rounds) {
    return (Estimate){.known = true, .value = value, .low = value, .high = value, .rounds = rounds};
}

static Estimate as_ratio(Estimate ratio, double tolerance) {
    ratio.inside_noise =
        ratio.known &&
        (!ratio.bounded || (ratio.low <= 1 + tolerance && ratio.high >= 1 - tolerance));
    return ratio;
}

Series series_sorted(const Series *series) {
    size_t count = series->count;
    Series sorted = {heap_alloc_bytes((count + 1) * sizeof(double)), count, count + 1};
    for (size_t i = 0; i < count; i++)
        sorted.items[i] = series->items[i];
    qsort(sorted.items, count, sizeof *sorted.items, compare_numbers);
    return sorted;
}

static double middle_of(const Series *sorted) {
    return (sorted->items[(sorted->count - 1) / 2] + sorted->items[sorted->count / 2]) / 2;
}

Estimate estimate_median(const Series *series) {
    size_t count = series->count;
    if (count == 0)
        return (Estimate){0};
    Series sorted = series_sorted(series);
    Estimate median = point(middle_of(&sorted), count);
    size_t rank = interval_rank(count);
    if (rank > 0) {
        median.bounded = true;
        median.low = sorted.items[rank - 1];
        median.high = sorted.items[count - rank];
    }
    return median;
}

double series_median(const Series *series) {
    Series sorted = series_sorted(series);
    return sorted.count > 0 ? middle_of(&sorted) : 0;
}

Estimate estimate_ratio(const Series *numerators, const Series *denominators) {
    Series ratios = {0};
    for (size_t i = 0; i < numerators->count && i < denominators->count; i++)
        vector_push(&ratios, numerators->items[i] / denominators->items[i]);
    return as_ratio(estimate_median(&ratios), 0);
}

static Estimate exact(double value) {
    Estimate estimate = point(value, 1);
    estimate.bounded = true;
    return estimate;
}

Estimate cell_estimate(const Cell *cell, Metric metric) {
    if (!cell || cell->status != STATUS_OK)
        return (Estimate){0};
    if (metric == METRIC_TIME)
        return estimate_median(&cell->samples_ns);
    return cell->instructions > 0 ? exact((double)cell->instructions) : (Estimate){0};
}

double cell_waiting(const Cell *cell) {
    double factor = cell->cpu_ns > 0 ? series_median(&cell->samples_ns) / (double)cell->cpu_ns : 1;
    return factor > WAITING_FACTOR ? factor : 1;
}

Estimate cell_ratio(const Cell *numerator, const Cell *denominator, Metric metric) {
    Estimate above = cell_estimate(numerator, metric);
    Estimate below = cell_estimate(denominator, metric);
    if (!above.known || !below.known)
        return (Estimate){0};
    if (metric == METRIC_INSTRUCTIONS)
        return as_ratio(exact(above.value / below.value), INSTRUCTION_NOISE);
    if (cells_paired(numerator, denominator))
        return estimate_ratio(&numerator->samples_ns, &denominator->samples_ns);
    return as_ratio(point(above.value / below.value, 0), 0);
}

Estimate results_speedup(const Results *results, const Cell *cell, const char *baseline,
                         Metric metric) {
    if (!cell)
        return (Estimate){0};
    return cell_ratio(results_find(results, cell->program, cell->size, baseline), cell, metric);
}

static bool all_finished(const Results *results, const Cell *row, const Strings *variants,
                         Metric metric) {
    for (size_t i = 0; i < variants->count; i++) {
        const Cell *cell = results_find(results, row->program, row->size, variants->items[i]);
        if (!cell_estimate(cell, metric).known)
            return false;
    }
    return true;
}

Estimate results_geometric_mean(const Results *results, const char *variant, const char *baseline,
                                const Strings *compared, Metric metric) {
    Estimate mean = {.known = true, .bounded = true};
    Cells rows = results_rows(results);
    for (size_t i = 0; i < rows.count; i++) {
        const Cell *row = rows.items[i];
        const Cell *cell = results_find(results, row->program, row->size, variant);
        Estimate speedup = results_speedup(results, cell, baseline, metric);
        if (!speedup.known || !all_finished(results, row, compared, metric))
            continue;
        mean.rounds++;
        mean.bounded &= speedup.bounded;
        mean.value += log(speedup.value);
        mean.low += log(speedup.low);
        mean.high += log(speedup.high);
    }
    if (mean.rounds == 0)
        return (Estimate){0};
    mean.value = exp(mean.value / (double)mean.rounds);
    mean.low = mean.bounded ? exp(mean.low / (double)mean.rounds) : mean.value;
    mean.high = mean.bounded ? exp(mean.high / (double)mean.rounds) : mean.value;
    return as_ratio(mean, metric == METRIC_INSTRUCTIONS ? INSTRUCTION_NOISE : 0);
}
