#include "harness/tables/table.h"

#include "harness/tables/ablation.h"
#include "harness/tables/format.h"
#include "harness/tables/hosts.h"

static const char *label_in(Grid *grid, const Study *study, const char *variant) {
    const char *label = study_label(study, variant);
    if (label != variant)
        grid_note(grid,
                  "A refuted rule set changes what some programs do: `varelim prove` shows one.");
    return label;
}

static void add_variant_columns(Grid *grid, const Study *study, const Strings *variants) {
    for (size_t v = 0; v < variants->count; v++)
        grid_column(grid, label_in(grid, study, variants->items[v]), ALIGN_RIGHT);
}

static void add_columns(Grid *grid, const Strings *headings) {
    for (size_t i = 0; i < headings->count; i++)
        grid_column(grid, headings->items[i], ALIGN_RIGHT);
}

GridCell *table_add_cost(Grid *grid, const Study *study, const Cell *row, const char *variant) {
    Estimate cost = study_cost(study, row, variant);
    if (cost.known)
        return grid_add_number(grid, format_cost(cost.value, study->metric), cost.value);
    return grid_add_absence(grid, study_cell(study, row, variant));
}

void table_add_speedup(Grid *grid, const Study *study, const Cell *row, const char *variant) {
    Estimate speedup = study_speedup(study, row, variant);
    Estimate cost = study_cost(study, row, variant);
    if (speedup.known) {
        grid_add_ratio(grid, speedup);
    } else if (cost.known) {
        grid_add(grid, string_format("(%s)", format_cost(cost.value, study->metric)));
        grid_note(grid, "Where the baseline has no result, parentheses hold a variant's own.");
    } else {
        grid_add_absence(grid, study_cell(study, row, variant));
    }
}

// The narrow mean's label says what it takes in.
static const char *narrow_mean_label(const Study *study) {
    Strings added = {0};
    for (size_t v = 0; v < study->narrow.places.count; v++)
        if (!ranking_mean(&study->broad, study->narrow.places.items[v]->variant).known)
            vector_push(&added, study->narrow.places.items[v]->variant);
    return added.count == 1 ? string_format("geometric mean with %s", added.items[0])
                            : string_format("geometric mean with %zu more variants", added.count);
}

static void add_means(Grid *grid, const Study *study, const Ranking *ranking) {
    if (ranking->places.count < 2)
        return;
    GridRow *row = grid_row(grid);
    row->opens_group = ranking == &study->broad;
    row->is_total = true;
    grid_add(grid, ranking == &study->broad ? "geometric mean" : narrow_mean_label(study));
    grid_add(grid, format_plural(ranking->rows.count, "cell"));
    grid_add(grid, "");
    for (size_t v = 1; v < study->variants.count; v++)
        grid_add_ratio(grid, ranking_mean(ranking, study->variants.items[v]));
    grid_note(grid, "A mean covers the cells that every variant in its row finished.");
    if (ranking == &study->narrow)
        grid_note(grid, "The first mean leaves out the variants that lack a whole program. The "
                        "second takes them in, and so covers fewer cells.");
}

static Grid *speedups_of(const Study *study, const Cells *rows, const char *scope) {
    if (rows->count == 0)
        return NULL;
    Grid *grid = grid_of_rows(string_format("Speedup over %s in %s%s", study->baseline,
                                            metric_name(study->metric), scope));
    add_variant_columns(grid, study, &study->variants);
    if (study->variants.count > 1)
        grid_note(grid, string_format("A speedup is the %s of %s over that of the variant: above 1 "
                                      "is better.",
                                      study->metric == METRIC_TIME ? "time" : "instruction count",
                                      study->baseline));
    for (size_t i = 0; i < rows->count; i++) {
        const Cell *row = rows->items[i];
        grid_begin_row(grid, row->program, row->size);
        table_add_cost(grid, study, row, study->baseline);
        for (size_t v = 1; v < study->variants.count; v++)
            table_add_speedup(grid, study, row, study->variants.items[v]);
    }
    if (study->rows.count > 1) {
        add_means(grid, study, &study->broad);
        add_means(grid, study, &study->narrow);
    }
    for (size_t i = 0; i < rows->count; i++)
        if (rows->items[i]->machine)
            grid_note(grid, "The rows come from several machines; each ratio is formed on one.");
    if (hosts_are_mixed(study))
        grid_note(grid, "A variant in another host than the baseline's is compared together with "
                        "its host: that ratio does not judge its rules.");
    if (!study->results->complete)
        grid_note(grid, "The run is not complete.");
    return grid;
}

Grid *table_speedups(const Study *study) {
    return speedups_of(study, &study->rows, "");
}

const Cell *table_summary_row(const Study *study, const char *program) {
    Cells rows = study_rows_of(study, program);
    const Cell *best = rows.items[0];
    size_t most = 1;
    for (size_t i = 0; i < rows.count; i++) {
        size_t finished = 0;
        for (size_t v = 0; v < study->variants.count; v++)
            finished += study_speedup(study, rows.items[i], study->variants.items[v]).known;
        if (finished >= most) {
            most = finished;
            best = rows.items[i];
        }
    }
    return best;
}

Grid *table_summary(const Study *study) {
    if (study->rows.count == study->programs.count || study->variants.count < 2)
        return NULL;
    Cells rows = {0};
    for (size_t p = 0; p < study->programs.count; p++)
        vector_push(&rows, table_summary_row(study, study->programs.items[p]));
    Grid *grid = speedups_of(study, &rows, ", at one size");
    grid_note(grid, "Each program stands at the largest size that the most variants finished; the "
                    "means take in the other sizes too.");
    return grid;
}

static void add_host_row(Grid *grid, const Study *host, const Cell *row, const Strings *variants) {
    grid_add(grid, host->name);
    table_add_cost(grid, host, row, host->baseline);
    for (size_t v = 1; v < variants->count; v++) {
        if (study_cell(host, row, variants->items[v]))
            table_add_speedup(grid, host, row, variants->items[v]);
        else
            grid_add(grid, NO_VALUE)->tone = TONE_FAINT;
    }
}

static void add_host_mean(Grid *grid, const Study *host, const Strings *variants) {
    grid_add(grid, "geometric mean");
    grid_add(grid, format_plural(host->broad.rows.count, "cell"));
    grid_add(grid, host->name);
    grid_add(grid, "");
    for (size_t v = 1; v < variants->count; v++)
        grid_add_ratio(grid, ranking_mean(&host->broad, variants->items[v]));
}

Grid *table_hosts(const Study *study) {
    Studies hosts = hosts_apart(study);
    if (hosts.count < 2)
        return NULL;
    Grid *grid =
        grid_of_rows(string_format("Speedup over %s of the same host", hosts.items[0]->baseline));
    grid_key_column(grid, "host");
    Strings variants = {0};
    for (size_t h = 0; h < hosts.count; h++)
        for (size_t v = 0; v < hosts.items[h]->variants.count; v++)
            strings_add_once(&variants, hosts.items[h]->variants.items[v]);
    for (size_t v = 0; v < variants.count; v++) {
        const char *label = variants.items[v];
        for (size_t h = 0; h < hosts.count && label == variants.items[v]; h++)
            label = label_in(grid, hosts.items[h], label);
        grid_column(grid, label, ALIGN_RIGHT);
    }
    for (size_t i = 0; i < study->rows.count * hosts.count; i++) {
        const Cell *row = study->rows.items[i / hosts.count];
        grid_begin_row(grid, row->program, row->size);
        grid->rows.items[i]->opens_group = i % hosts.count == 0;
        add_host_row(grid, hosts.items[i % hosts.count], row, &variants);
    }
    for (size_t h = 0; h < hosts.count && study->rows.count > 1; h++) {
        GridRow *row = grid_row(grid);
        row->opens_group = h == 0;
        row->is_total = true;
        add_host_mean(grid, hosts.items[h], &variants);
    }
    grid_note(grid, "Each ratio is formed within one host. A mean covers the cells that every "
                    "variant in its row finished.");
    return grid;
}

Grid *table_costs(const Study *study) {
    if (study->rows.count == 0)
        return NULL;
    Grid *grid = grid_of_rows(study->metric == METRIC_TIME ? "Median time of the run phase"
                                                           : "Instructions of the run phase");
    add_variant_columns(grid, study, &study->variants);
    for (size_t i = 0; i < study->rows.count; i++) {
        const Cell *row = study->rows.items[i];
        grid_begin_row(grid, row->program, row->size);
        for (size_t v = 0; v < study->variants.count; v++)
            table_add_cost(grid, study, row, study->variants.items[v]);
    }
    return grid;
}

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
    grid_add(grid, label_in(grid, study, variant));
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
    Grid *grid = grid_new(string_format("Ranking by geometric mean speedup over %s in %s",
                                        study->baseline, metric_name(study->metric)));
    grid_key_column(grid, "variant");
    grid_column(grid, "rank", ALIGN_RIGHT);
    const Ranking *rankings[] = {&study->broad, &study->narrow};
    for (size_t i = 0; i < LENGTH(rankings) && rankings[i]->rows.count > 0; i++)
        grid_column(grid,
                    string_format("mean of %s", format_plural(rankings[i]->rows.count, "cell")),
                    ALIGN_RIGHT);
    Strings tallies = strings_split("better,in noise,worse,no ratio", ',');
    add_columns(grid, &tallies);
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

static void add_optional(Grid *grid, bool known, const char *text, double order) {
    if (known)
        grid_add_number(grid, text, order);
    else
        grid_add(grid, NO_VALUE)->tone = TONE_FAINT;
}

static void add_memory_row(Grid *grid, const Study *study, const Cell *cell, bool opens_group) {
    grid_row(grid)->opens_group = opens_group;
    grid_add(grid, cell->program);
    grid_add(grid, label_in(grid, study, cell->variant));
    grid_add_number(grid, string_format("%lld", (long long)cell->size), (double)cell->size);
    table_add_cost(grid, study, cell, cell->variant);
    if (cell->status != STATUS_OK)
        return;
    double share = cell_collector_share(cell);
    double collector = (double)cell->collection_ns;
    double allocated = (double)cell_count(cell, "bytes_allocated");
    double peak = (double)cell->peak_bytes;
    add_optional(grid, share >= 0, collector > 0 ? format_duration(collector) : "0", collector);
    add_optional(grid, share >= 0, format_percent(share), share);
    add_optional(grid, share >= 0, format_count(cell->collections), (double)cell->collections);
    add_optional(grid, peak > 0, format_bytes(peak), peak);
    add_optional(grid, allocated >= 0, format_bytes(allocated), allocated);
}

Grid *table_memory(const Study *study) {
    Grid *grid = grid_new("Collector and memory against size");
    grid_key_column(grid, "program");
    grid_key_column(grid, "variant");
    Strings headings =
        strings_split(string_format("size,%s,collector,share,collections,peak,allocated",
                                    metric_name(study->metric)),
                      ',');
    add_columns(grid, &headings);
    grid_note(grid, "Medians over the samples. The collector's figures are of the run phase, and "
                    "the peak is the resident memory of the whole process.");
    bool recorded = false;
    for (size_t p = 0; p < study->programs.count; p++) {
        Cells rows = study_rows_of(study, study->programs.items[p]);
        for (size_t i = 0; i < study->variants.count * rows.count; i++) {
            const Cell *cell = study_cell(study, rows.items[i % rows.count],
                                          study->variants.items[i / rows.count]);
            if (cell)
                add_memory_row(grid, study, cell, rows.count > 1 ? i % rows.count == 0 : i == 0);
            recorded |= cell && (cell->peak_bytes > 0 || cell_count(cell, "bytes_allocated") >= 0);
        }
    }
    return recorded ? grid : NULL;
}

Strings table_sized_variants(const Study *study) {
    Strings all = results_variants(study->results);
    Strings variants = {0};
    for (size_t v = 0; v < all.count; v++) {
        bool sized = false;
        for (size_t i = 0; i < study->size_rows.count && !sized; i++)
            sized = study_cell(study, study->size_rows.items[i], all.items[v]) != NULL;
        if (sized)
            vector_push(&variants, all.items[v]);
    }
    return variants;
}

Grid *table_code_size(const Study *study) {
    if (study->size_rows.count == 0)
        return NULL;
    Grid *grid = grid_of_rows("Code size against nesting depth");
    Strings variants = table_sized_variants(study);
    add_variant_columns(grid, study, &variants);
    grid_note(grid,
              "Each variant counts its own kind of code: combinators, nodes or instructions.");
    for (size_t i = 0; i < study->size_rows.count; i++) {
        const Cell *row = study->size_rows.items[i];
        grid_begin_row(grid, row->program, row->size);
        for (size_t v = 0; v < variants.count; v++) {
            const Cell *cell = study_cell(study, row, variants.items[v]);
            int64_t size = cell && cell->status == STATUS_OK ? cell_count(cell, "code_size") : -1;
            if (size >= 0)
                grid_add_number(grid, format_count(size), (double)size);
            else
                grid_add_absence(grid, cell);
        }
    }
    return grid;
}

Grid *table_failures(const Study *study) {
    enum { REASON_CHARACTERS = 60 };
    Grid *grid = grid_of_rows("Cells that failed");
    grid_key_column(grid, "variant");
    grid_column(grid, "status", ALIGN_LEFT);
    grid_column(grid, "reason", ALIGN_LEFT);
    for (size_t i = 0; i < study->results->cells.count; i++) {
        const Cell *cell = study->results->cells.items[i];
        if (status_exit_code(cell->status) == 0)
            continue;
        grid_begin_row(grid, cell->program, cell->size);
        grid_add(grid, cell->variant);
        grid_add_absence(grid, cell);
        grid_add(grid, format_shortened(cell->message ? cell->message : "", REASON_CHARACTERS));
    }
    return grid->rows.count > 0 ? grid : NULL;
}

void table_print_speedups(const Results *results, FILE *stream) {
    const Study *study = study_new(results, "", results->baseline);
    const Grid *speedups = table_speedups(study);
    const Grid *sizes = table_code_size(study);
    if (speedups)
        grid_print(speedups, stream);
    const Grid *hosts = table_hosts(study);
    if (hosts) {
        fputs("\n", stream);
        grid_print(hosts, stream);
    }
    if (sizes) {
        fputs(speedups ? "\n" : "", stream);
        grid_print(sizes, stream);
    }
}

void table_print_ablation(const Results *results, FILE *stream) {
    const Study *study = study_new(results, "", results->baseline);
    Ablations ablations = ablations_find(study);
    for (size_t i = 0; i < ablations.count; i++) {
        fputs(i > 0 ? "\n" : "", stream);
        grid_print(ablation_table(study, ablations.items[i]), stream);
    }
}
