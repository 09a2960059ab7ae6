// Results files, suites and files of peers, as they are read and written.
#include "core/system/files.h"
#include "harness/plan/suite.h"
#include "harness/sample/peers.h"
#include "tests/harness/measure/fixtures.h"

// Apostrophes stand for quotation marks.
static const Source *json(const char *text) {
    Strings pieces = strings_split(text, '\'');
    return source_from_string("f.json", strings_join(&pieces, "\""));
}

static void read_results(void *text) {
    results_from_source(json(text));
}

static void read_suite(void *text) {
    suite_from_source(json(text));
}

static void read_peers(void *text) {
    peers_from_source(json(text));
}

static void assert_refusals(void (*read)(void *), const char *const cases[][2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        Outcome outcome = attempt(read, (void *)cases[i][0]);
        cr_assert_eq(outcome.status, STATUS_INPUT, "accepted: %s", cases[i][0]);
        assert_contains(outcome.message, cases[i][1]);
    }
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

Test(suites, a_mistake_is_named_with_the_nearest_key) {
    static const char *const cases[][2] = {
        {"{'programs': ['p'],\n 'round': 3}",
         "f.json:2:2: unknown key `round`; did you mean `rounds`"},
        {"{'programs': [{'program': 'p', 'size': [1]}]}", "did you mean `sizes`"},
        {"{'programs': ['p'], 'metric': 'tmie'}", "did you mean `time`"},
        {"{'programs': ['p'], 'rounds': 0}", "`rounds` must be a whole number"},
        {"{'programs': ['p'], 'rounds': 9, 'max_rounds': 8}", "`max_rounds`"},
        {"{'programs': ['p'], 'heap': '5 apples'}", "`heap` must be a size"},
        {"{'programs': [{'program': 'p', 'sizes': [1.5]}]}", "`programs[0].sizes[0]`"},
        {"{'programs': [{'program': 'p', 'answers': {'x': 1}}]}", "a size as its key"},
        {"{'programs': []}", "must not be empty"},
        {"{}", "`programs` is missing"},
    };
    assert_refusals(read_suite, cases, LENGTH(cases));
}

Test(peers, a_mistake_in_their_file_is_named) {
    static const char *const cases[][2] = {
        {"{'peers': [{'name': 'a', 'comand': []}]}", "did you mean `command`"},
        {"{'peers': [{'name': 'a', 'command': [], 'programs': []}]}", "must not be empty"},
        {"{'peers': [{'name': 'a', 'command': ['{source}'], 'programs': []}]}", "no `source`"},
        {"{'peers': [{'name': 'a', 'command': ['x'], 'programs': []},"
         " {'name': 'a', 'command': ['y'], 'programs': []}]}",
         "a second peer named `a`"},
    };
    assert_refusals(read_peers, cases, LENGTH(cases));
}

static int64_t answer_by_formula(const char *program, int64_t n) {
    static const int64_t queens[] = {1, 1, 0, 0, 2, 10, 4, 40, 92, 352, 724};
    if (string_starts_with(program, "ack-"))
        return (INT64_C(1) << (n + 3)) - 3;
    if (string_starts_with(program, "sort-"))
        return n * (n + 1) * (2 * n + 1) / 6;
    if (string_starts_with(program, "queens-"))
        return queens[n];
    int64_t pair[2] = {1, 1};
    for (int64_t i = 2; i <= n; i++)
        pair[i % 2] = pair[0] + pair[1];
    return pair[n % 2];
}

Test(suites, quick_and_ci_have_the_answer_of_the_formula_at_every_size) {
    static const char *const names[] = {"quick", "ci"};
    for (size_t i = 0; i < LENGTH(names); i++) {
        const Suite *suite = suite_read(names[i]);
        for (size_t j = 0; j < suite->entries.count; j++) {
            const SuiteEntry *entry = suite->entries.items[j];
            cr_assert_eq(entry->answers.count, entry->sizes.count);
            for (size_t k = 0; k < entry->answers.count; k++) {
                const KnownAnswer *known = entry->answers.items[k];
                cr_assert_eq(known->size, entry->sizes.items[k]);
                cr_assert_eq(strtoll(known->answer, NULL, 10),
                             answer_by_formula(entry->name, known->size));
            }
        }
    }
}

Test(results, absolute_paths_lose_their_folders) {
    const char *file = scratch_file("of alice/my rules/mine.rules", "");
    cr_assert_str_eq(without_folders(string_format("%s:3:1: bad", file)),
                     ".../mine.rules:3:1: bad");
    cr_assert_str_eq(without_folders(string_format("-O2 -I%s -g", path_directory(file))),
                     "-O2 -I... -g");
    cr_assert_str_eq(without_folders("`/no/such/tool` --x=/no/y"), "`.../tool` --x=.../y");
    const char *plain = "the right operand of `/` is 0 in a/b.lam, 1 / 2";
    cr_assert_str_eq(without_folders(plain), plain);
}
