#include "harness/tables/translations.h"

#include "core/base/heap.h"
#include "tests/support/support.h"

// With negative reductions, the variant is no graph set.
static void add_cell(Results *results, const char *program, const char *variant, int64_t size,
                     int64_t reductions, double nanoseconds) {
    Cell *cell = NEW(Cell, program, 1, variant, STATUS_OK);
    vector_push(&cell->samples_ns, nanoseconds);
    vector_push(&cell->counts, NEW(NamedCount, "code_size", size));
    if (reductions >= 0)
        vector_push(&cell->counts, NEW(NamedCount, "reductions", reductions));
    vector_push(&results->cells, cell);
}

static void expect_row(const Grid *grid, size_t row, const char *expected) {
    Strings texts = {0};
    for (size_t i = 0; i < grid->rows.items[row]->cells.count; i++)
        vector_push(&texts, grid->rows.items[row]->cells.items[i]->text);
    cr_expect_str_eq(strings_join(&texts, " "), expected);
}

Test(translations, are_compared_by_geometric_means_over_the_programs_that_all_finished) {
    Results *results = results_new();
    add_cell(results, "p", "machine", 1, -1, 8e6);
    add_cell(results, "p", "small", 10, 900, 8e6);
    cr_assert_null(translations_summary(study_new(results, "", "machine")));
    add_cell(results, "p", "fast", 20, 100, 1e6);
    add_cell(results, "q", "machine", 1, -1, 8e6);
    add_cell(results, "q", "small", 10, 100, 32e6);
    add_cell(results, "q", "fast", 80, 100, 4e6);
    add_cell(results, "r", "machine", 1, -1, 8e6);
    add_cell(results, "r", "small", 1000, 1000, 1e6);
    const Grid *summary = translations_summary(study_new(results, "", "machine"));
    cr_assert_eq(summary->rows.count, 2);
    expect_row(summary, 0, "small 1.00 3.00 ≈0.50");
    expect_row(summary, 1, "fast 4.00 1.00 ≈4.00");
}
