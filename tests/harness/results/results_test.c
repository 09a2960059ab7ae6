// Results files, as they are read and written.
#include "tests/harness/json/fixture.h"
#include "tests/harness/measure/fixture.h"

static void read_results(void *text) {
    results_from_source(json(text));
}

#define CELL "{'program': 'p', 'size': 1, 'variant': 'v', 'status': 'ok'"

Test(results, what_is_written_reads_back) {
    Results *results = results_new();
    Cell *cell = NEW(Cell, "é \"p\"", -3, "v\xFF", STATUS_OK, "42", .unfinished = true,
                     .instructions = 9007199254740993);
    cell->machine = NEW(Machine, "elsewhere");
    vector_push(&cell->samples_ns, 7);
    vector_push(&cell->samples_ns, 2.5);
    vector_push(&cell->counts, NEW(NamedCount, "code_size", 12));
    vector_push(&results->cells, cell);
    results->against = results_new();
    results->against->build.commit = "abc";
    results_write(results, scratch_file("r.json", ""));
    const Results *read = scratch_results("r.json");
    const Cell *same = assert_cell(read, "é \"p\"", -3, "v" SOURCE_UNDECODABLE, STATUS_OK);
    cr_assert_arr_eq(same->samples_ns.items, cell->samples_ns.items, 2 * sizeof(double));
    cr_assert(same->unfinished && same->instructions == 9007199254740993 && !read->complete);
    cr_assert_eq(cell_count(same, "code_size"), 12);
    cr_assert_str_eq(same->machine->id, "elsewhere");
    cr_assert_str_eq(read->against->build.commit, "abc");
}

Test(results, unknown_keys_are_ignored_and_the_metric_is_inferred) {
    const Results *results = results_from_source(
        json("{'format':\xC2\xA0 1, 'new': [], 'cells': [" CELL ", 'instructions': 5, 'x': 1}]}"));
    cr_assert_eq(results->metric, METRIC_INSTRUCTIONS);
    cr_assert_eq(results->cells.count, 1);
}

Test(results, a_malformed_file_is_refused_with_the_place) {
    static const char *const cases[][2] = {
        {"", "f.json:1:1: not a results file"},
        {"{'format': 1,\n 'cells': [NaN]}", "f.json:2:14"},
        {"[]", "a JSON object"},
        {"{'cells': []}", "`format` is missing"},
        {"{'format': 2, 'cells': 7}", "format 2, which is newer"},
        {"{'format': 1, 'cells': {}}", "`cells` must be an array"},
        {"{'format': 1, 'cells': [{'program': 'p'}]}", "`cells[0].size` is missing"},
        {"{'format': 1, 'cells': [" CELL ", 'samples_ns': [1, 0]}]}", "`cells[0].samples_ns[1]`"},
        {"{'format': 1, 'cells': [" CELL "}, " CELL "}]}", "`cells[1]` repeats"},
        {"{'format': 1, 'shard': 3, 'shards': 2, 'cells': []}", "`shard` must be"},
    };
    assert_refusals(read_results, cases, LENGTH(cases));
}
