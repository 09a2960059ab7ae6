// One-sided rank tests of "`after` tends to be greater than `before`". They assume nothing about
// the shape of the noise, and a tie counts against the claim.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Wilcoxon's signed-rank test on the logarithms of after[i] / before[i], which are all positive.
double significance_paired(const double *before, const double *after, size_t count);

// Mann and Whitney's test on two independent samples.
double significance_unpaired(const double *before, size_t before_count, const double *after,
                             size_t after_count);

// The least p-value that samples of these lengths can give, however far apart they are.
double significance_floor(bool paired, size_t before_count, size_t after_count);

// The fewest samples a side with which a p-value can be as low as `level`.
size_t significance_samples_needed(bool paired, double level);

// Holm's correction, in place: rejecting each p-value that is then at most some level has at most
// that chance of rejecting any true hypothesis.
void significance_correct(double *p_values, size_t count);
