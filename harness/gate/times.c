#include "harness/gate/times.h"

#include <math.h>

#include "core/base/heap.h"
#include "harness/gate/significance.h"

// Default thresholds, in per cent. A machine drifts between two runs, which no test on their
// samples can tell from a change of the code, so that threshold is wider.
static const double INTERLEAVED_THRESHOLD = 5;
static const double SEPARATE_THRESHOLD = 10;

// The most that the chance of any false alarm by time may be, over all cells together.
// The paired test has a narrow margin, which heavy noise swamps, so its level is lower.
static const double LEVEL = 0.05;
static const double PAIRED_LEVEL = 0.01;

// Rounding must not carry a change of exactly the threshold over it.
bool exceeds(double ratio, double threshold) {
    return ratio > 1 + threshold / 100 + 1e-12;
}

double time_threshold(const GateOptions *options, bool paired) {
    return options->time_threshold ? *options->time_threshold
           : paired                ? INTERLEAVED_THRESHOLD
                                   : SEPARATE_THRESHOLD;
}

bool were_interleaved(const RunComparison *comparison, const CellChange *change) {
    bool one_run = comparison->newer->against == comparison->older || change->after->pairing;
    return one_run && cells_paired(change->before, change->after);
}

// The p-value of the claim that `slow` is over `margin` per cent slower than `quick`.
static double test_slowdown(const Series *quick, const Series *slow, bool paired, double margin) {
    Series allowed = {0};
    for (size_t i = 0; i < quick->count; i++)
        vector_push(&allowed, quick->items[i] * (1 + margin / 100));
    if (paired)
        return significance_paired(allowed.items, slow->items,
                                   quick->count < slow->count ? quick->count : slow->count);
    return significance_unpaired(allowed.items, allowed.count, slow->items, slow->count);
}

static Estimate separate_ratio(const Series *before, const Series *after) {
    return (Estimate){.known = true,
                      .value = series_median(after) / series_median(before),
                      .inside_noise = test_slowdown(before, after, false, 0) > LEVEL / 2 &&
                                      test_slowdown(after, before, false, 0) > LEVEL / 2};
}

static const char *describe_time_rule(bool interleaved, bool paired, double threshold) {
    if (paired)
        return string_format("Interleaved times regress when they rise by over %g%%, and a paired "
                             "test, corrected for the number of cells, shows over half of that.",
                             threshold);
    return string_format(
        "%s regress only when a test, corrected for the number of cells, shows a rise of over "
        "%g%%. %s",
        interleaved ? "With too few rounds for the paired test, times" : "Times of separate runs",
        threshold,
        interleaved ? "More --rounds can show less."
                    : "A drift of the machine widens that; bench --against is free of it.");
}

// A slowdown that the machine could have caused, or could have masked, is neither an alarm nor a
// pass. One that is beyond all that the machine could have caused stays an alarm.
static void test_separate_times(const RunComparison *comparison, CellChange *change,
                                double threshold, double *p_slower, double *p_faster) {
    const Series *before = &change->before->samples_ns;
    const Series *after = &change->after->samples_ns;
    Drift drift = drift_of(&comparison->pairs, &(CellPair){change->before, change->after});
    double allowed = 1 + threshold / 100;
    double rise = allowed * drift.spread * fmax(drift.waiting, 1);
    double fall = allowed * drift.spread * fmax(1 / drift.waiting, 1);
    double ratio = change->ratio.value;
    *p_slower = ratio > rise ? test_slowdown(before, after, false, (rise - 1) * 100) : 1;
    *p_faster = 1 / ratio > fall ? test_slowdown(after, before, false, (fall - 1) * 100) : 1;

    double working = ratio / drift.waiting; // by processor time
    bool slower = exceeds(working, threshold);
    bool masked = !slower && exceeds(working / drift.common, threshold);
    bool moved = slower || exceeds(1 / working, threshold);
    bool drifted = moved && fmax(working, 1 / working) <= allowed * drift.spread;
    change->verdict = moved ? VERDICT_NOISE : VERDICT_SAME;
    if (!drift.waited && !drifted && !masked && !(slower && drift.spread > allowed))
        return;
    change->verdict = VERDICT_UNJUDGED;
    change->suspect = slower || masked;
    change->note = drift.waited
                       ? "Times of separate runs are not judged where samples waited for a "
                         "core: their wall time is over 10% above their processor time."
                       : "Times of separate runs are not judged where the machine may have "
                         "drifted: other variants, or the cell's own rounds, moved too.";
}

// Sets the verdict that holds unless a p-value, once corrected, overturns it.
static void test_time(const RunComparison *comparison, CellChange *change, double *p_slower,
                      double *p_faster) {
    const Series *before = &change->before->samples_ns;
    const Series *after = &change->after->samples_ns;
    size_t cells = comparison->timed.count;
    double level = LEVEL / (double)cells;
    bool interleaved = were_interleaved(comparison, change);
    double paired_level = PAIRED_LEVEL / (double)cells;
    bool paired =
        interleaved && significance_floor(true, before->count, after->count) <= paired_level;
    change->ratio = interleaved ? estimate_ratio(after, before) : separate_ratio(before, after);
    *p_slower = *p_faster = 1;
    if (!paired && significance_floor(false, before->count, after->count) > level) {
        change->note = string_format(
            "Too few rounds: over %zu timed cell%s, no slowdown could be significant. "
            "Measure with --rounds %zu or more.",
            cells, cells == 1 ? "" : "s",
            significance_samples_needed(interleaved, interleaved ? paired_level : level));
        change->suspect = true;
        return;
    }
    double threshold = time_threshold(comparison->options, paired);
    double margin = paired ? threshold / 2 : threshold;
    double weight = paired ? LEVEL / PAIRED_LEVEL : 1; // so that one level serves all cells
    change->note = describe_time_rule(interleaved, paired, threshold);
    change->verdict = VERDICT_NOISE;
    if (!interleaved)
        test_separate_times(comparison, change, threshold, p_slower, p_faster);
    else if (exceeds(change->ratio.value, threshold))
        *p_slower = weight * test_slowdown(before, after, paired, margin);
    else if (exceeds(1 / change->ratio.value, threshold))
        *p_faster = weight * test_slowdown(after, before, paired, margin);
    else
        change->verdict = VERDICT_SAME;
}

void judge_times(const RunComparison *comparison) {
    const CellChanges *timed = &comparison->timed;
    double *p_slower = NEW_ARRAY(double, timed->count + 1);
    double *p_faster = NEW_ARRAY(double, timed->count + 1);
    for (size_t i = 0; i < timed->count; i++)
        test_time(comparison, timed->items[i], &p_slower[i], &p_faster[i]);
    significance_correct(p_slower, timed->count);
    significance_correct(p_faster, timed->count);
    for (size_t i = 0; i < timed->count; i++) {
        CellChange *change = timed->items[i];
        if (p_slower[i] > LEVEL && p_faster[i] > LEVEL)
            continue;
        if (change->verdict == VERDICT_UNJUDGED)
            change->note = "A change beyond all that the machine's disturbance explains is judged.";
        change->verdict = p_slower[i] <= LEVEL ? VERDICT_REGRESSED : VERDICT_IMPROVED;
        change->suspect = false;
    }
}
