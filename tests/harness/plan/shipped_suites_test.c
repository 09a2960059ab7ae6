// The shipped suites, against formulas and against Table 1.
#include <inttypes.h>

#include "harness/tables/published.h"
#include "tests/support/support.h"

static int64_t expected_answer(const char *program, int64_t n) {
    static const int64_t queens[] = {1, 1, 0, 0, 2, 10, 4, 40, 92, 352, 724}; // OEIS A000170
    if (string_starts_with(program, "queens"))
        return queens[n];
    if (string_starts_with(program, "ack"))
        return ((int64_t)1 << (n + 3)) - 3;
    int64_t answer = string_starts_with(program, "fib") ? 1 : 0;
    for (int64_t i = 1, before = 0; i <= n; i++) {
        int64_t step = string_starts_with(program, "fib") ? before : i * i;
        before = answer;
        answer += step;
    }
    return answer;
}

// Checks every answer, and collects "PROGRAM SIZE" for each in the Strings at `data`.
static void check_answers(JsonNode root, void *data) {
    JsonNode programs = node_required(root, "programs");
    for (size_t i = 0; i < node_length(programs); i++) {
        JsonNode entry = node_item(programs, i);
        const char *program = node_string(node_member(entry, "program"), NULL);
        if (!program || strstr(program, "classics/")) // classics_test.c has their formulas
            continue;
        JsonNode sizes = node_required(entry, "sizes");
        for (size_t s = 0; s < node_length(sizes); s++) {
            int64_t size = node_integer(node_item(sizes, s), 0, INT64_MAX, 0);
            JsonNode answer =
                node_required(node_required(entry, "answers"), string_format("%" PRId64, size));
            cr_assert_eq(node_integer(answer, 0, INT64_MAX, 0), expected_answer(program, size),
                         "%s %" PRId64, program, size);
            vector_push((Strings *)data, string_format("%s %" PRId64, program, size));
        }
    }
}

static Strings checked_rows(const char *suite) {
    Strings rows = {0};
    document_read(source_read(path_shipped(suite)), "a suite", check_answers, &rows);
    return rows;
}

Test(suites, the_answers_follow_the_formulas_at_every_size) {
    cr_assert_geq(checked_rows("programs/suites/quick.json").count, 14);
    cr_assert_geq(checked_rows("programs/suites/ci.json").count, 8);
    cr_assert_gt(checked_rows("programs/suites/paper.json").count, 20);
}

Test(suites, full_has_every_row_of_table_1) {
    Strings rows = checked_rows("programs/suites/full.json");
    Cells published = results_rows(published_results());
    cr_assert_eq(published.count, 13);
    for (size_t i = 0; i < published.count; i++) {
        const Cell *row = published.items[i];
        cr_assert_geq(strings_find(&rows, string_format("%s %" PRId64, row->program, row->size)),
                      0);
    }
}

// Counts, in the size_t at `data`, each of the suite's own variants that a program leaves out.
static void count_gaps(JsonNode root, void *data) {
    Strings wanted = node_strings(node_required(root, "variants"));
    JsonNode programs = node_required(root, "programs");
    Strings seen = {0};
    for (size_t i = 0; i < node_length(programs); i++) {
        JsonNode entry = node_item(programs, i);
        const char *program = node_string(node_member(entry, "program"), NULL);
        // A generated one is not timed, and a second entry only adds sizes.
        if (!program || strings_find(&seen, program) >= 0)
            continue;
        vector_push(&seen, program);
        Strings own = node_strings(node_member(entry, "variants"));
        for (size_t v = 0; v < wanted.count && own.count > 0; v++)
            *(size_t *)data += strings_find(&own, wanted.items[v]) < 0;
    }
}

// A variant that lacks a whole program gets no rank, and no place in the first mean.
Test(suites, those_of_the_speedup_tables_run_their_variants_on_every_program) {
    static const char *const suites[] = {"quick", "paper", "full"};
    for (size_t i = 0; i < LENGTH(suites); i++) {
        size_t gaps = 0;
        const char *path = path_shipped(string_format("programs/suites/%s.json", suites[i]));
        document_read(source_read(path), "a suite", count_gaps, &gaps);
        cr_assert_eq(gaps, 0, "%s has %zu gaps", suites[i], gaps);
    }
}
