#include "harness/tables/findings.h"

#include <inttypes.h>

#include "harness/tables/ablation.h"
#include "harness/tables/format.h"
#include "harness/tables/hosts.h"
#include "harness/tables/wording.h"

// The classical evaluator as an engineer would write it: the harder baseline to beat.
#define TUNED_BASELINE "debruijn"

enum { VARIANTS_DESCRIBED = 7 };

static const char *describe_ratio(Estimate ratio) {
    const char *interval = format_interval(ratio);
    const char *doubt = !ratio.bounded       ? " (too few rounds to tell it from noise)"
                        : ratio.inside_noise ? " (inside the noise)"
                                             : "";
    return string_format("%s%s%s%s", format_ratio(ratio.value), interval ? " " : "",
                         interval ? interval : "", doubt);
}

static void find_problems(Strings *findings, const Study *study) {
    const Results *results = study->results;
    size_t counts[STATUS_INPUT + 1] = {0};
    for (size_t i = 0; i < results->cells.count; i++)
        counts[results->cells.items[i]->status]++;
    Strings kinds = {0};
    for (Status status = STATUS_OK + 1; status < STATUS_INPUT; status++)
        if (counts[status] > 0)
            vector_push(&kinds, string_format("%zu %s", counts[status], status_name(status)));
    if (kinds.count > 0)
        vector_push(findings, string_format("Of %s, these have no result and enter no ratio: %s.",
                                            format_plural(results->cells.count, "cell"),
                                            strings_join(&kinds, ", ")));
    if (hosts_are_mixed(study))
        vector_push(findings, "The variants run in several hosts, and the ratios above compare the "
                              "hosts too.");
    if (!results->complete)
        vector_push(findings, "The run is not complete.");
    for (size_t i = 0; i < results->warnings.count; i++)
        vector_push(findings, string_format("Warning: %s", results->warnings.items[i]));
}

static void find_leader(Strings *findings, const Study *study) {
    const RankedVariants *places = &study->broad.places;
    if (places->count < 2)
        return;
    const RankedVariant *first = places->items[0];
    const RankedVariant *second = places->items[1];
    Estimate lead = study_mean(study, &study->broad.rows, first->variant, second->variant);
    vector_push(findings,
                string_format("%s ranks first of %zu variants in %s, by the geometric mean of %s. "
                              "Its speedup over the next, %s, is %s.",
                              variant_shown(first->variant), places->count,
                              metric_name(study->metric),
                              format_plural(study->broad.rows.count, "cell"),
                              variant_shown(second->variant), describe_ratio(lead)));
}

// The row of the greatest speedup of a ranked variant, or of the least.
static const Cell *extreme_row(const Study *study, const char *variant, bool greatest) {
    const Cell *extreme = study->broad.rows.items[0];
    for (size_t i = 0; i < study->rows.count; i++) {
        Estimate speedup = study_speedup(study, study->rows.items[i], variant);
        if (speedup.known &&
            (speedup.value > study_speedup(study, extreme, variant).value) == greatest)
            extreme = study->rows.items[i];
    }
    return extreme;
}

static const char *describe_row(const Study *study, const Cell *row, const char *variant) {
    return string_format("%s on %s %" PRId64, format_marked(study_speedup(study, row, variant)),
                         row->program, row->size);
}

static const char *describe_variant(const Study *study, const RankedVariant *place) {
    const Cell *least = extreme_row(study, place->variant, false);
    const Cell *greatest = extreme_row(study, place->variant, true);
    const char *range = string_format(", from %s to %s", describe_row(study, least, place->variant),
                                      describe_row(study, greatest, place->variant));
    return string_format("%s has a mean speedup over %s of %s%s.", variant_shown(place->variant),
                         variant_shown(study->baseline), describe_ratio(place->mean),
                         least == greatest ? "" : range);
}

// The best few, and the last.
static void find_means(Strings *findings, const Study *study) {
    const RankedVariants *places = &study->broad.places;
    for (size_t i = 0; i < places->count; i++) {
        const RankedVariant *place = places->items[i];
        bool described = places->count <= VARIANTS_DESCRIBED || i < 3 || i == places->count - 1;
        if (described && !string_equal(place->variant, study->baseline))
            vector_push(findings, describe_variant(study, place));
    }
}

static void find_tuned_baseline(Strings *findings, const Study *study) {
    if (string_equal(study->baseline, TUNED_BASELINE) || study->variants.count < 3 ||
        !ranking_mean(&study->broad, TUNED_BASELINE).known)
        return;
    Strings winners = {0};
    for (size_t i = 0; i < study->broad.places.count; i++) {
        const char *variant = study->broad.places.items[i]->variant;
        Estimate mean = study_mean(study, &study->broad.rows, variant, TUNED_BASELINE);
        if (!mean.inside_noise && mean.value > 1)
            vector_push(&winners, variant_shown(variant));
    }
    vector_push(
        findings,
        string_format("The ranked variants that beat the tuned baseline, %s, beyond the noise: %s.",
                      variant_shown(TUNED_BASELINE),
                      winners.count > 0 ? strings_join(&winners, ", ") : "none"));
}

// The steepest fall from a program's smallest size to a larger one, with intervals apart.
static void find_fall(Strings *findings, const Study *study) {
    double steepest = 1.1;
    const char *finding = NULL;
    for (size_t i = 0; i < study->rows.count * study->variants.count; i++) {
        const Cell *row = study->rows.items[i / study->variants.count];
        const char *variant = study->variants.items[i % study->variants.count];
        const Cell *smallest = study_rows_of(study, row->program).items[0];
        Estimate from = study_speedup(study, smallest, variant);
        Estimate to = study_speedup(study, row, variant);
        if (!from.bounded || !to.bounded || from.low / to.high <= steepest)
            continue;
        steepest = from.low / to.high;
        finding = string_format("The clearest fall with size is that of %s on %s: from %s at "
                                "%" PRId64 " to %s at %" PRId64 ".",
                                variant_shown(variant), row->program, format_marked(from),
                                smallest->size, format_marked(to), row->size);
    }
    if (finding)
        vector_push(findings, finding);
}

static void find_ablations(Strings *findings, const Study *study) {
    Ablations ablations = ablations_find(study);
    for (size_t i = 0; i < ablations.count; i++) {
        const Ablation *ablation = ablations.items[i];
        const RankedVariant *top = ablation->parts.items[0];
        if (top->mean.known)
            vector_push(findings,
                        string_format("Without %s, the cost of %s is multiplied by %s%s.",
                                      ablation_part(top->variant), variant_shown(ablation->base),
                                      describe_ratio(top->mean),
                                      ablation->parts.count > 1 ? ", the most of any part" : ""));
    }
}

Strings findings_of(const Study *study) {
    Strings findings = {0};
    find_leader(&findings, study);
    find_means(&findings, study);
    find_tuned_baseline(&findings, study);
    find_fall(&findings, study);
    find_ablations(&findings, study);
    if (findings.count == 0 && study->rows.count > 0)
        vector_push(&findings, string_format("No other variant finished a cell that %s finished.",
                                             variant_shown(study->baseline)));
    find_problems(&findings, study);
    return findings;
}
