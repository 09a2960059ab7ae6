#include "harness/tables/study.h"

#include "core/base/heap.h"
#include "harness/tables/format.h"
#include "harness/tables/wording.h"

const Cell *study_cell(const Study *study, const Cell *row, const char *variant) {
    return results_find(study->results, row->program, row->size, variant);
}

Estimate study_cost(const Study *study, const Cell *row, const char *variant) {
    return cell_estimate(study_cell(study, row, variant), study->metric);
}

Estimate study_speedup(const Study *study, const Cell *row, const char *variant) {
    return cell_ratio(study_cell(study, row, study->baseline), study_cell(study, row, variant),
                      study->metric);
}

const char *study_label(const Study *study, const char *variant) {
    for (size_t i = 0; i < study->results->cells.count; i++) {
        const Cell *cell = study->results->cells.items[i];
        if ((cell_is_refuted(cell) || cell->well_typed) && string_equal(cell->variant, variant))
            return string_format("%s (%s)", variant_shown(variant),
                                 cell_is_refuted(cell) ? "refuted" : "if well-typed");
    }
    return variant_shown(variant);
}

Cells study_rows_of(const Study *study, const char *program) {
    Cells rows = {0};
    for (size_t i = 0; i < study->rows.count; i++)
        if (string_equal(study->rows.items[i]->program, program))
            vector_push(&rows, study->rows.items[i]);
    return rows;
}

const char *study_absence(const Study *study, const Cell *row, const char *variant) {
    if (study_cost(study, row, variant).known)
        return "no baseline";
    return format_absence(study_cell(study, row, variant));
}

Score study_score(const Study *study, const char *variant) {
    Score score = {0};
    for (size_t i = 0; i < study->rows.count; i++) {
        Estimate speedup = study_speedup(study, study->rows.items[i], variant);
        if (speedup.known && speedup.inside_noise)
            score.level++;
        else if (speedup.known && speedup.value > 1)
            score.faster++;
        else if (speedup.known)
            score.slower++;
    }
    return score;
}

Estimate study_mean(const Study *study, const Cells *rows, const char *variant,
                    const char *baseline) {
    Results pair = {0};
    for (size_t i = 0; i < rows->count; i++) {
        const Cell *own = study_cell(study, rows->items[i], variant);
        const Cell *other = study_cell(study, rows->items[i], baseline);
        if (own && other)
            vector_push(&pair.cells, own);
        if (own && other && own != other)
            vector_push(&pair.cells, other);
    }
    return results_geometric_mean(&pair, variant, baseline, &(Strings){0}, study->metric);
}

Estimate ranking_mean(const Ranking *ranking, const char *variant) {
    for (size_t i = 0; i < ranking->places.count; i++) {
        const RankedVariant *place = ranking->places.items[i];
        if (string_equal(place->variant, variant))
            return place->mean;
    }
    return (Estimate){0};
}

double cell_collector_share(const Cell *cell) {
    Estimate time = cell_estimate(cell, METRIC_TIME);
    if (!time.known || cell->peer_version || cell->peak_bytes == 0)
        return -1;
    return (double)cell->collection_ns / time.value;
}

static bool ranks_higher(const RankedVariant *left, const RankedVariant *right) {
    return left->mean.value > right->mean.value;
}

void places_sort(RankedVariants *places) {
    RankedVariants sorted = {0};
    for (size_t i = 0; i < places->count; i++)
        vector_insert_sorted(&sorted, places->items[i], ranks_higher);
    *places = sorted;
}

static bool is_smaller(const Cell *left, const Cell *right) {
    return left->size < right->size;
}

static bool only_translated(const Results *results, const char *program) {
    bool sized = false;
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        if (!string_equal(cell->program, program))
            continue;
        if (cell->unfinished || cell->samples_ns.count > 0 || cell->instructions > 0)
            return false;
        sized |= cell->status == STATUS_OK && cell_count(cell, "code_size") >= 0;
    }
    return sized;
}

static void find_rows(Study *study) {
    Strings programs = results_programs(study->results);
    Cells rows = results_rows(study->results);
    for (size_t p = 0; p < programs.count; p++) {
        Cells own = {0};
        for (size_t i = 0; i < rows.count; i++) {
            if (string_equal(rows.items[i]->program, programs.items[p]))
                vector_insert_sorted(&own, rows.items[i], is_smaller);
        }
        bool translated = only_translated(study->results, programs.items[p]);
        if (!translated)
            vector_push(&study->programs, programs.items[p]);
        for (size_t i = 0; i < own.count; i++)
            vector_push(translated ? &study->size_rows : &study->rows, own.items[i]);
    }
}

static void find_variants(Study *study) {
    vector_push(&study->variants, study->baseline);
    Strings all = results_variants(study->results);
    const char *ablated = study->results->ablated;
    for (size_t v = 0; v < all.count; v++) {
        const char *variant = all.items[v];
        bool was_run = false;
        for (size_t i = 0; i < study->rows.count && !was_run; i++)
            was_run = study_cell(study, study->rows.items[i], variant) != NULL;
        if (was_run && !string_equal(variant, study->baseline) &&
            !(ablated && string_starts_with(variant, string_format("%s:", ablated))))
            vector_push(&study->variants, variant);
    }
}

static Cells finished_rows(const Study *study, const Cells *rows, const char *variant) {
    Cells finished = {0};
    for (size_t i = 0; i < rows->count; i++)
        if (study_speedup(study, rows->items[i], variant).known)
            vector_push(&finished, rows->items[i]);
    return finished;
}

static bool has_every_program(const Study *study, const char *variant) {
    for (size_t p = 0; p < study->programs.count; p++) {
        Cells rows = study_rows_of(study, study->programs.items[p]);
        if (finished_rows(study, &rows, study->baseline).count > 0 &&
            finished_rows(study, &rows, variant).count == 0)
            return false;
    }
    return true;
}

// Takes the candidates in turn, and passes over one that would leave no row in common.
static Ranking rank(const Study *study, const Strings *candidates) {
    Cells common = study->rows;
    Ranking ranking = {0};
    for (size_t v = 0; v < candidates->count; v++) {
        Cells finished = finished_rows(study, &common, candidates->items[v]);
        if (finished.count == 0)
            continue;
        common = finished;
        ranking.rows = common;
        vector_push(&ranking.places, NEW(RankedVariant, .variant = candidates->items[v]));
    }
    for (size_t i = 0; i < ranking.places.count; i++) {
        RankedVariant *place = ranking.places.items[i];
        place->mean = study_mean(study, &common, place->variant, study->baseline);
    }
    places_sort(&ranking.places);
    return ranking;
}

static void rank_variants(Study *study) {
    Strings candidates = {0};
    Strings partial = {0};
    for (size_t v = 0; v < study->variants.count; v++) {
        const char *variant = study->variants.items[v];
        vector_push(has_every_program(study, variant) ? &candidates : &partial, variant);
    }
    study->broad = rank(study, &candidates);
    for (size_t v = 0; v < partial.count; v++)
        vector_push(&candidates, partial.items[v]);
    Ranking all = partial.count > 0 ? rank(study, &candidates) : (Ranking){0};
    if (all.places.count <= study->broad.places.count)
        return;
    if (study->broad.places.count == 1)
        study->broad = all;
    else
        study->narrow = all;
}

const Study *study_new(const Results *results, const char *name, const char *baseline) {
    Study *study = NEW(Study, results, name, baseline, results->metric);
    find_rows(study);
    find_variants(study);
    rank_variants(study);
    return study;
}
