#include "harness/tables/ablation.h"

#include <math.h>
#include <string.h>

#include "core/base/heap.h"
#include "harness/tables/format.h"
#include "harness/tables/wording.h"

#define WITHOUT "without="

const char *ablation_modifier(const char *variant) {
    const char *colon = strrchr(variant, ':');
    return colon ? colon + 1 : "";
}

const char *ablation_part(const char *variant) {
    const char *modifier = ablation_modifier(variant);
    if (string_starts_with(modifier, WITHOUT))
        return string_format("rule %s", modifier + strlen(WITHOUT));
    return string_equal(modifier, "pre=off") ? "pre-evaluation" : NULL;
}

Contribution ablation_contribution(const Study *study, const Ablation *ablation,
                                   const char *variant, const char *program) {
    Cells rows = study_rows_of(study, program);
    size_t finished = 0;
    size_t missing = 0;
    for (size_t i = 0; i < rows.count; i++) {
        if (!study_cost(study, rows.items[i], ablation->base).known)
            continue;
        finished++;
        const Cell *cell = study_cell(study, rows.items[i], variant);
        missing += cell == NULL;
        if (cell && !cell_estimate(cell, study->metric).known)
            return (Contribution){.absence = format_absence(cell),
                                  .skipped = cell->status == STATUS_SKIPPED};
    }
    const Results *results = study->results;
    if (finished == 0)
        return (Contribution){.absence = "no baseline"};
    if (missing == finished && results->ablated && results->complete && results->shards == 0)
        return (Contribution){.absence = "unused", .unused = true};
    if (missing > 0)
        return (Contribution){.absence = format_absence(NULL)};
    return (Contribution){.ratio = study_mean(study, &rows, ablation->base, variant)};
}

// Over the programs that the base finished. One that does not use the rule counts as 1.
static Estimate mean_contribution(const Study *study, const Ablation *ablation,
                                  const char *variant) {
    Estimate mean = {.bounded = true, .inside_noise = true};
    VECTOR(const Estimate *) ratios = {0};
    for (size_t p = 0; p < study->programs.count; p++) {
        const char *program = study->programs.items[p];
        Cells rows = study_rows_of(study, program);
        if (!study_mean(study, &rows, ablation->base, ablation->base).known)
            continue;
        mean.rounds++;
        Contribution *part = NEW_ARRAY(Contribution, 1);
        *part = ablation_contribution(study, ablation, variant, program);
        if (part->ratio.known)
            vector_push(&ratios, &part->ratio);
        else if (!part->unused)
            return (Estimate){0};
    }
    for (size_t i = 0; i < ratios.count; i++) {
        const Estimate *ratio = ratios.items[i];
        mean.value += log(ratio->value);
        mean.low += log(ratio->low);
        mean.high += log(ratio->high);
        mean.bounded &= ratio->bounded;
        mean.inside_noise &= ratio->inside_noise;
    }
    if (ratios.count == 0)
        return (Estimate){0};
    mean.value = exp(mean.value / (double)mean.rounds);
    mean.low = mean.bounded ? exp(mean.low / (double)mean.rounds) : mean.value;
    mean.high = mean.bounded ? exp(mean.high / (double)mean.rounds) : mean.value;
    mean.known = true;
    mean.inside_noise |= !mean.bounded || (mean.low <= 1 && mean.high >= 1);
    return mean;
}

Ablations ablations_find(const Study *study) {
    Strings variants = results_variants(study->results);
    Ablations ablations = {0};
    for (size_t b = 0; b < variants.count && study->rows.count > 0; b++) {
        Ablation *ablation = NEW(Ablation, .base = variants.items[b]);
        for (size_t v = 0; v < variants.count; v++) {
            const char *variant = variants.items[v];
            const char *reduced =
                string_format("%s:%s", ablation->base, ablation_modifier(variant));
            if (ablation_part(variant) && string_equal(variant, reduced))
                vector_push(&ablation->parts, NEW(RankedVariant, variant,
                                                  mean_contribution(study, ablation, variant)));
        }
        places_sort(&ablation->parts);
        if (ablation->parts.count > 0)
            vector_push(&ablations, ablation);
    }
    return ablations;
}

static void add_contribution(Grid *grid, Contribution contribution) {
    if (contribution.ratio.known) {
        grid_add_ratio(grid, contribution.ratio);
        return;
    }
    grid_add(grid, contribution.absence)->tone = TONE_FAINT;
    if (contribution.unused)
        grid_note(grid, "An unused rule never fires in that program, and counts as 1 in the mean.");
    if (contribution.skipped)
        grid_note(grid, "A rule is skipped where the set cannot do without it.");
}

Grid *ablation_table(const Study *study, const Ablation *ablation) {
    Grid *grid = grid_new(string_format("What each part of %s contributes in %s",
                                        variant_shown(ablation->base), metric_name(study->metric)));
    grid_key_column(grid, "part");
    bool has_mean = study->programs.count > 1;
    if (has_mean)
        grid_column(grid, "geometric mean", ALIGN_RIGHT);
    for (size_t p = 0; p < study->programs.count; p++)
        grid_column(grid, study->programs.items[p], ALIGN_RIGHT);
    grid_note(grid, "The cost without the part over the cost with it: above 1, the part pays.");
    if (study->rows.count > study->programs.count)
        grid_note(grid, "A program's figure is the geometric mean over its sizes.");
    for (size_t i = 0; i < ablation->parts.count; i++) {
        const RankedVariant *part = ablation->parts.items[i];
        grid_row(grid);
        grid_add(grid, ablation_part(part->variant));
        if (has_mean)
            grid_add_ratio(grid, part->mean);
        for (size_t p = 0; p < study->programs.count; p++)
            add_contribution(grid, ablation_contribution(study, ablation, part->variant,
                                                         study->programs.items[p]));
    }
    return grid;
}
