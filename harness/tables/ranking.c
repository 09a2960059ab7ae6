// The table of variants by their mean speedup.
#include "harness/tables/entries.h"
#include "harness/tables/format.h"
#include "harness/tables/table.h"
#include "harness/tables/wording.h"

static void add_mean(Grid *grid, const Study *study, const Ranking *ranking, const char *variant) {
    if (string_equal(variant, study->baseline))
        grid_add_number(grid, format_ratio(1), 1)->detail = "baseline";
    else
        grid_add_ratio(grid, ranking_mean(ranking, variant));
}

static void add_tally(Grid *grid, size_t count) {
    grid_add_number(grid, format_count((int64_t)count), (double)count);
}

// `rank` is 0 for a variant outside the broad ranking.
static void add_standing(Grid *grid, const Study *study, const char *variant, size_t rank) {
    grid_row(grid);
    grid_add(grid, table_label(grid, study, variant));
    if (rank == 0) {
        grid_add(grid, NO_VALUE);
    } else {
        const RankedVariant *place = study->broad.places.items[rank - 1];
        const RankedVariant *above = rank > 1 ? study->broad.places.items[rank - 2] : NULL;
        bool level = above && (!place->mean.bounded || place->mean.high >= above->mean.low);
        grid_add_number(grid, string_format("%s%zu", level ? NOISE_MARK : "", rank), (double)rank);
        if (level)
            grid_note(grid, NOISE_MARK " before a rank: the noise does not separate it from the "
                                       "rank above.");
    }
    add_mean(grid, study, &study->broad, variant);
    if (study->narrow.rows.count > 0)
        add_mean(grid, study, &study->narrow, variant);
    if (string_equal(variant, study->baseline))
        return;
    Score score = study_score(study, variant);
    add_tally(grid, score.faster);
    add_tally(grid, score.level);
    add_tally(grid, score.slower);
    add_tally(grid, study->rows.count - score.faster - score.level - score.slower);
}

Grid *table_ranking(const Study *study) {
    if (study->broad.places.count < 2)
        return NULL;
    Grid *grid =
        grid_new(string_format("Ranking by geometric mean speedup over %s in %s",
                               variant_shown(study->baseline), metric_name(study->metric)));
    grid_key_column(grid, "variant");
    grid_column(grid, "rank", ALIGN_RIGHT);
    const Ranking *rankings[] = {&study->broad, &study->narrow};
    for (size_t i = 0; i < LENGTH(rankings) && rankings[i]->rows.count > 0; i++)
        grid_column(grid,
                    string_format("mean of %s", format_plural(rankings[i]->rows.count, "cell")),
                    ALIGN_RIGHT);
    table_add_columns(grid, "better,in noise,worse,no ratio");
    grid_note(grid, "A mean covers the cells that every variant in its column finished. The last "
                    "four columns count all cells.");
    for (size_t i = 0; i < study->broad.places.count; i++)
        add_standing(grid, study, study->broad.places.items[i]->variant, i + 1);
    for (size_t v = 0; v < study->variants.count; v++) {
        if (!ranking_mean(&study->broad, study->variants.items[v]).known) {
            add_standing(grid, study, study->variants.items[v], 0);
            grid_note(grid, "A variant that lacks a whole program has no rank.");
        }
    }
    return grid;
}
