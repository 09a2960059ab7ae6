#include "harness/gate/comparison.h"

#include <math.h>

#include "core/base/heap.h"
#include "harness/gate/times.h"
#include "harness/results/obstacle.h"

// In per cent.
static const double INSTRUCTION_THRESHOLD = 1;

// A cell that has one sample, taken to check its answer, is slower only beyond this.
static const double ONE_SAMPLE_THRESHOLD = 100;

static CellChange *add_finding(RunComparison *comparison, const Cell *before, const Cell *after,
                               Verdict verdict) {
    Metric metric = (after ? comparison->newer : comparison->older)->metric;
    CellChange *change = NEW(CellChange, before, after, metric, verdict);
    vector_push(&comparison->changes, change);
    return change;
}

static Obstacle obstacle_of(const RunComparison *comparison, const Cell *before, const Cell *after,
                            Metric metric) {
    return obstacle_between((Measurement){comparison->older, before},
                            (Measurement){comparison->newer, after}, metric);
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
           records_differ(before->checked_against, "known");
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
    if (obstacle_of(comparison, before, after, comparison->newer->metric).kind ==
            OBSTACLE_PROGRAM &&
        !(was_ok && is_faulty))
        return VERDICT_CHANGED;
    if (is_ok && after->answer && baselines_disagree(comparison, before))
        return VERDICT_ANSWER;
    if (!was_ok)
        return is_ok ? VERDICT_MENDED : VERDICT_FAILING;
    if (!is_ok)
        return VERDICT_BROKEN;
    return records_differ(before->answer, after->answer) ? VERDICT_ANSWER : VERDICT_SAME;
}

// Why the two measurements are not judged, or NULL. Another compiler is a change of the build,
// which may be timed like any other.
static const char *find_obstacle(const RunComparison *comparison, CellChange *change,
                                 Metric metric) {
    static const char *const patterns[][2] = {
        [OBSTACLE_PEER] = {"Different versions of a peer", ""},
        [OBSTACLE_TOOL] = {"Runs by different builds of varelim", ""},
        [OBSTACLE_MACHINE] = {"Times from different machines",
                              " Use --metric instructions, or bench --against."},
        [OBSTACLE_COMPILER] = {"Counts from different compilers", ""},
        [OBSTACLE_ARCHITECTURE] = {"Counts from different instruction sets", ""},
        [OBSTACLE_LIBRARIES] = {"Counts with different libraries",
                                " Count both again here, or use bench --against."},
    };
    Obstacle found = obstacle_of(comparison, change->before, change->after, metric);
    if (!found.kind || (found.kind == OBSTACLE_COMPILER && metric == METRIC_TIME))
        return NULL;
    change->suspect = found.kind != OBSTACLE_PEER;
    return string_format("%s are not judged (%s).%s", patterns[found.kind][0], found.values,
                         patterns[found.kind][1]);
}

static Verdict verdict_by_threshold(double ratio, double threshold) {
    return exceeds(ratio, threshold)       ? VERDICT_REGRESSED
           : exceeds(1 / ratio, threshold) ? VERDICT_IMPROVED
                                           : VERDICT_SAME;
}

static double instruction_threshold(const GateOptions *options) {
    return options->instruction_threshold ? *options->instruction_threshold : INSTRUCTION_THRESHOLD;
}

static void judge_instructions(const GateOptions *options, CellChange *change) {
    double threshold = instruction_threshold(options);
    change->ratio = cell_ratio(change->after, change->before, METRIC_INSTRUCTIONS);
    change->verdict = verdict_by_threshold(change->ratio.value, threshold);
    change->note = string_format("Instructions regress when they rise by over %g%%.", threshold);
}

// Returns whether both cells have the metric.
static bool compare_by(RunComparison *comparison, const Cell *before, const Cell *after,
                       Metric metric) {
    if (!cell_estimate(before, metric).known || !cell_estimate(after, metric).known)
        return false;
    CellChange *change = add_finding(comparison, before, after, VERDICT_UNJUDGED);
    change->metric = metric;
    change->note = find_obstacle(comparison, change, metric);
    if (!change->note && metric == METRIC_INSTRUCTIONS)
        judge_instructions(comparison->options, change);
    if (!change->note && metric == METRIC_TIME) {
        vector_push(&comparison->timed, change);
        vector_push(&comparison->pairs, NEW(CellPair, before, after));
    }
    return true;
}

static void compare_speed(RunComparison *comparison, const Cell *before, const Cell *after) {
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

// A file keeps only the median of a cell's times to load, so a wide threshold stands in for a test.
static void compare_resource(RunComparison *comparison, const Cell *before, const Cell *after,
                             const Resource *resource) {
    double old = resource->amount(before);
    double new = resource->amount(after);
    if (old < 0 || new < 0) {
        if (old >= 0 || new >= 0)
            add_finding(comparison, before, after, VERDICT_UNTIMED)->resource = resource;
        return;
    }
    CellChange *change = add_finding(comparison, before, after, VERDICT_UNJUDGED);
    change->resource = resource;
    if (!resource->is_exact)
        change->note =
            find_obstacle(comparison, change, resource->is_time ? METRIC_TIME : change->metric);
    if (change->note)
        return;
    bool drifts = resource->is_time && comparison->newer->against != comparison->older;
    double threshold = resource->threshold * (drifts ? 2 : 1);
    change->ratio = (Estimate){.known = true, .value = fmax(new, 1) / fmax(old, 1)};
    change->verdict = fabs(new - old) > resource->least_rise
                          ? verdict_by_threshold(change->ratio.value, threshold)
                          : VERDICT_SAME;
    change->note =
        string_format("The gate on %s fails at a rise of over %g%%%s%s.", resource->name, threshold,
                      resource->least_rise > 0 ? " and over " : "",
                      resource->least_rise > 0 ? resource->format(resource->least_rise) : "");
    if (resource->is_time && change->verdict != VERDICT_SAME &&
        fmin((double)before->samples_ns.count, (double)after->samples_ns.count) <
            LEAST_ROUNDS_FOR_INTERVAL) {
        change->suspect = change->verdict == VERDICT_REGRESSED;
        change->verdict = VERDICT_UNJUDGED;
        change->note = string_format("Times to load are judged from --rounds %d on.",
                                     LEAST_ROUNDS_FOR_INTERVAL);
    }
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
    compare_speed(comparison, before, after);
    const Resources *resources = &comparison->options->resources;
    for (size_t i = 0; i < resources->count; i++)
        compare_resource(comparison, before, after, resources->items[i]);
}

// The new cost over the old, if it rose by more than the threshold; else 0. To reach a limit is to
// be slower by any amount.
static double unjudged_rise(const RunComparison *comparison, const CellChange *change) {
    const Cell *before = change->before;
    const Cell *after = change->after;
    if (change->verdict == VERDICT_CHANGED && before->status == STATUS_OK &&
        status_exit_code(after->status) != 0)
        return INFINITY;
    Estimate counted = cell_ratio(after, before, METRIC_INSTRUCTIONS);
    if (counted.known)
        return exceeds(counted.value, instruction_threshold(comparison->options)) ? counted.value
                                                                                  : 0;
    Estimate timed = cell_ratio(after, before, METRIC_TIME);
    if (!timed.known)
        return 0;
    double threshold = time_threshold(comparison->options, were_interleaved(comparison, change));
    if (before->samples_ns.count == 1 || after->samples_ns.count == 1)
        threshold = fmax(threshold, ONE_SAMPLE_THRESHOLD);
    return exceeds(timed.value, threshold) ? timed.value : 0;
}

// A cell that became slower does not pass for not being judged.
static void suspect_if_slower(const RunComparison *comparison, CellChange *change) {
    if (verdict_is_judgement(change->verdict) || change->suspect || change->resource)
        return;
    double rise = unjudged_rise(comparison, change);
    if (rise == 0)
        return;
    change->suspect = rise > acceptances_ratio(&comparison->options->acceptances, change->after);
    if (isfinite(rise))
        change->ratio = (Estimate){.known = true, .value = rise};
    if (change->verdict == VERDICT_CHANGED)
        change->note = "A cell whose program changed is not judged, and one of them became slower.";
    if (change->verdict == VERDICT_UNTIMED)
        change->note = "A cell without a count of instructions is not judged, and one of them took "
                       "over twice as long. Measure it with --metric time.";
}

// Like a regression, a rise beyond what is accepted must be beyond the noise.
static void accept_if_meant(const Acceptances *acceptances, CellChange *change) {
    if (change->verdict != VERDICT_REGRESSED)
        return;
    double accepted = acceptances_ratio(acceptances, change->after);
    double least = change->ratio.bounded ? change->ratio.low : change->ratio.value;
    if (accepted > 1 && least <= accepted)
        change->verdict = VERDICT_ACCEPTED;
    else if (accepted > 1)
        change->note = string_format("%s Accept-slowdown allows %s only %.3g%%.", change->note,
                                     change->after->variant, (accepted - 1) * 100);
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
    for (size_t i = 0; i < comparison.changes.count; i++) {
        suspect_if_slower(&comparison, comparison.changes.items[i]);
        accept_if_meant(&options->acceptances, comparison.changes.items[i]);
    }
    return comparison.changes;
}
