#include "harness/gate/comparison.h"

#include <math.h>

#include "core/base/heap.h"
#include "harness/gate/drift.h"
#include "harness/gate/significance.h"
#include "harness/results/machines.h"

// Default thresholds, in per cent. A machine drifts between two runs, which no test on their
// samples can tell from a change of the code, so that threshold is wider.
static const double INSTRUCTION_THRESHOLD = 1;
static const double INTERLEAVED_THRESHOLD = 5;
static const double SEPARATE_THRESHOLD = 10;

// The most that the chance of any false alarm by time may be, over all cells together.
// The paired test has a narrow margin, which heavy noise swamps, so its level is lower.
static const double LEVEL = 0.05;
static const double PAIRED_LEVEL = 0.01;

static const struct {
    const char *words;
    bool is_judgement;
} verdicts[] = {
#define X(identifier, words, judged) {words, judged},
    VERDICTS(X)
#undef X
};

const char *verdict_words(Verdict verdict) {
    return verdicts[verdict].words;
}

bool verdict_is_judgement(Verdict verdict) {
    return verdicts[verdict].is_judgement;
}

bool verdict_is_regression(Verdict verdict) {
    return verdict == VERDICT_REGRESSED || verdict == VERDICT_BROKEN || verdict == VERDICT_ANSWER;
}

typedef struct {
    const Results *older;
    const Results *newer;
    const GateOptions *options;
    CellChanges changes;
    CellChanges timed; // the changes that wait for the test, which depends on how many they are
    CellPairs pairs;   // their cells
} RunComparison;

static CellChange *add_finding(RunComparison *comparison, const Cell *before, const Cell *after,
                               Verdict verdict) {
    Metric metric = (after ? comparison->newer : comparison->older)->metric;
    CellChange *change = NEW(CellChange, before, after, metric, verdict);
    vector_push(&comparison->changes, change);
    return change;
}

// Whether both are recorded, and differ.
static bool differ(const char *left, const char *right) {
    return left && right && *left && *right && !string_equal(left, right);
}

static bool program_changed(const Cell *before, const Cell *after) {
    return differ(before->program_hash, after->program_hash) ||
           (after->peer_version && differ(before->variant_hash, after->variant_hash));
}

// Whether the run stopped before it came to this cell.
static bool never_reached(const Results *results, const Cell *cell) {
    return cell->status == STATUS_SKIPPED && (cell->unfinished || !results->complete);
}

// Where no answer is known, one run checks both builds against the new build's baseline. If the old
// baseline is then called wrong, all that is certain is that the answer changed.
static bool baselines_disagree(const RunComparison *comparison, const Cell *before) {
    const Results *newer = comparison->newer;
    return newer->against == comparison->older && before->status == STATUS_WRONG &&
           string_equal(before->variant, newer->baseline) && before->answer &&
           differ(before->checked_against, "known");
}

// The verdict that needs no measurement, or VERDICT_SAME if there is none.
static Verdict judge_outcomes(const RunComparison *comparison, const Cell *before,
                              const Cell *after) {
    if (never_reached(comparison->newer, after))
        return VERDICT_MISSING;
    if (!before)
        return VERDICT_NEW;
    bool was_ok = before->status == STATUS_OK;
    bool is_ok = after->status == STATUS_OK;
    // More work can explain a limit, but not a wrong answer or a crash.
    bool is_faulty = after->status == STATUS_WRONG || after->status == STATUS_ERROR;
    if (program_changed(before, after) && !(was_ok && is_faulty))
        return VERDICT_CHANGED;
    if (is_ok && after->answer && baselines_disagree(comparison, before))
        return VERDICT_ANSWER;
    if (!was_ok)
        return is_ok ? VERDICT_MENDED : VERDICT_FAILING;
    if (!is_ok)
        return VERDICT_BROKEN;
    return differ(before->answer, after->answer) ? VERDICT_ANSWER : VERDICT_SAME;
}

// Why the two measurements cannot be compared, or NULL.
static const char *find_obstacle(const RunComparison *comparison, const CellChange *change) {
    const Machine *first = machine_of(comparison->older, change->before);
    const Machine *second = machine_of(comparison->newer, change->after);
    if (differ(change->before->peer_version, change->after->peer_version))
        return string_format("Different versions of a peer are not judged (%s, then %s).",
                             change->before->peer_version, change->after->peer_version);
    if (change->metric == METRIC_TIME) {
        const char *difference = machine_difference(first, second);
        return difference ? string_format("Times from different machines are not judged (%s). "
                                          "Use --metric instructions, or bench --against.",
                                          difference)
                          : NULL;
    }
    const char *old_compiler = comparison->older->build.compiler;
    const char *new_compiler = comparison->newer->build.compiler;
    if (!string_equal(old_compiler, new_compiler))
        return string_format("Counts from different compilers are not judged (%s, then %s).",
                             old_compiler, new_compiler);
    if (differ(machine_architecture(first), machine_architecture(second)))
        return string_format("Counts from different instruction sets are not judged (%s, then %s).",
                             machine_architecture(first), machine_architecture(second));
    const char *difference = machine_counting_difference(first, second);
    return difference ? string_format("Counts with different libraries are not judged (%s). "
                                      "Count both again here, or use bench --against.",
                                      difference)
                      : NULL;
}

// Rounding must not carry a change of exactly the threshold over it.
static bool exceeds(double ratio, double threshold) {
    return ratio > 1 + threshold / 100 + 1e-12;
}

static void judge_instructions(const GateOptions *options, CellChange *change) {
    double threshold =
        options->instruction_threshold ? *options->instruction_threshold : INSTRUCTION_THRESHOLD;
    change->ratio = cell_ratio(change->after, change->before, METRIC_INSTRUCTIONS);
    change->verdict = exceeds(change->ratio.value, threshold)       ? VERDICT_REGRESSED
                      : exceeds(1 / change->ratio.value, threshold) ? VERDICT_IMPROVED
                                                                    : VERDICT_SAME;
    change->note = string_format("Instructions regress when they rise by over %g%%.", threshold);
}

// Returns whether both cells have the metric.
static bool compare_by(RunComparison *comparison, const Cell *before, const Cell *after,
                       Metric metric) {
    if (!cell_estimate(before, metric).known || !cell_estimate(after, metric).known)
        return false;
    CellChange *change = add_finding(comparison, before, after, VERDICT_UNJUDGED);
    change->metric = metric;
    change->note = find_obstacle(comparison, change);
    change->suspect = change->note && !after->peer_version;
    if (!change->note && metric == METRIC_INSTRUCTIONS)
        judge_instructions(comparison->options, change);
    if (!change->note && metric == METRIC_TIME) {
        vector_push(&comparison->timed, change);
        vector_push(&comparison->pairs, NEW(CellPair, before, after));
    }
    return true;
}

static void compare_cell(RunComparison *comparison, const Cell *after) {
    const Cell *before =
        results_find(comparison->older, after->program, after->size, after->variant);
    if (before && never_reached(comparison->older, before))
        before = NULL;
    Verdict verdict = judge_outcomes(comparison, before, after);
    if (verdict != VERDICT_SAME) {
        add_finding(comparison, before, after, verdict);
        return;
    }
    bool counted = compare_by(comparison, before, after, METRIC_INSTRUCTIONS);
    // A run by instructions has a sample too, taken only to check the answer.
    bool timed = comparison->older->metric == METRIC_TIME &&
                 comparison->newer->metric == METRIC_TIME &&
                 compare_by(comparison, before, after, METRIC_TIME);
    if (counted || timed)
        return;
    if (comparison->older->metric != comparison->newer->metric)
        add_finding(comparison, before, after, VERDICT_UNJUDGED)->note =
            "Times are not judged against instructions. Measure both runs with one --metric.";
    else
        add_finding(comparison, before, after, VERDICT_UNTIMED);
}

static bool were_interleaved(const RunComparison *comparison, const CellChange *change) {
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
    double threshold = comparison->options->time_threshold ? *comparison->options->time_threshold
                       : paired                            ? INTERLEAVED_THRESHOLD
                                                           : SEPARATE_THRESHOLD;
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

static void judge_times(const RunComparison *comparison) {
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

CellChanges comparison_changes(const Results *older, const Results *newer,
                               const GateOptions *options) {
    RunComparison comparison = {older, newer, options};
    for (size_t i = 0; i < newer->cells.count; i++)
        compare_cell(&comparison, newer->cells.items[i]);
    for (size_t i = 0; i < older->cells.count; i++) {
        const Cell *before = older->cells.items[i];
        if (!results_find(newer, before->program, before->size, before->variant))
            add_finding(&comparison, before, NULL, VERDICT_MISSING);
    }
    judge_times(&comparison);
    return comparison.changes;
}
