#include "tests/harness/results/fixture.h"

static void assert_json(const char *text, const char *expected) {
    json_t *parsed = json_loads(text, JSON_DECODE_INT_AS_REAL, NULL);
    json_t *wanted = json_loads(expected, JSON_DECODE_INT_AS_REAL, NULL);
    cr_assert(json_equal(parsed, wanted), "%s\nis not\n%s", text, expected);
    json_decref(parsed);
    json_decref(wanted);
}

static const char *exported(const Results *results, const char *format) {
    save(results, "results.json");
    Ran ran = shell("varelim export --format %s results.json", format);
    assert_exit(ran, 0);
    return ran.out;
}

// One cell with these samples, and one that failed.
static Results *timed_run(const char *program, const char *variant, size_t rounds) {
    static const double samples[] = {300, 100, 200, 600, 500, 400};
    Results *results = made_up_run(METRIC_TIME);
    Cell *cell = made_up_cell(results, program, variant);
    for (size_t i = 0; i < rounds; i++)
        vector_push(&cell->samples_ns, samples[i]);
    made_up_cell(results, program, "slow")->status = STATUS_TIMEOUT;
    return results;
}

static Results *counted_run(void) {
    Results *results = made_up_run(METRIC_INSTRUCTIONS);
    made_up_cell(results, "fib", "c2")->instructions = 12345678901;
    return results;
}

Test(export, csv_has_a_row_for_every_cell) {
    Ran ran = shell("varelim export --format csv " FROZEN);
    Strings lines = strings_split(ran.out, '\n');
    cr_assert_eq(lines.count, 12);
    cr_assert(string_starts_with(lines.items[0], "program,size,variant,status,answer,rounds,"));
    assert_contains(ran.out,
                    "\nfib,20,c1:pre=off,ok,10946,7,2050,1800,2300,12345,classic,2,2,2,0,");
    assert_contains(ran.out, "\nack,9,c,timeout,,,,,,,classic,,,,,");
    assert_contains(ran.out, ",31,500,6400,,,b0b0b0b0b0b0,\"Example CPU\"\n");
    assert_contains(ran.out, "\"Other CPU\"\n");
    assert_contains(ran.err, "incomplete");
    size_t columns = strings_split(lines.items[0], ',').count;
    for (size_t i = 1; i + 1 < lines.count; i++)
        cr_assert_eq(strings_split(lines.items[i], ',').count, columns);
}

Test(export, csv_keeps_formulas_and_commas_as_text) {
    assert_contains(exported(timed_run("=1+1", "a,\"b\"", 1), "csv"),
                    "\n\"'=1+1\",10,\"a,\"\"b\"\"\",ok,");
}

Test(export, github_lists_the_cells_that_are_ok) {
    assert_json(exported(timed_run("a|b", "`c`", 6), "github"),
                "[{\"name\": \"a%7Cb/10/%60c%60\", \"value\": 350, \"unit\": \"ns\","
                "  \"range\": \"100 to 600\", \"extra\": \"median of 6\"}]");
    assert_json(exported(counted_run(), "github"),
                "[{\"name\": \"fib/10/c2\", \"value\": 12345678901, \"unit\": \"instructions\"}]");
}

Test(export, bencher_has_bounds_only_where_there_is_an_interval) {
    assert_json(exported(timed_run("tri\xC3\xA9", "c2", 6), "bencher"),
                "{\"tri\xC3\xA9/10/c2\": {\"latency\":"
                "  {\"value\": 350, \"lower_value\": 100, \"upper_value\": 600}}}");
    assert_json(exported(timed_run("fib", "c2", 3), "bencher"),
                "{\"fib/10/c2\": {\"latency\": {\"value\": 200}}}");
    assert_json(exported(counted_run(), "bencher"),
                "{\"fib/10/c2\": {\"instructions\": {\"value\": 12345678901}}}");
}

Test(export, gbench_has_a_row_for_each_repetition) {
    Results *results = timed_run("fib", "c2", 2);
    fixture_edit(results, 0)->cpu_ns = 100;
    const char *row = "{\"name\": \"fib/10/c2\", \"run_name\": \"fib/10/c2\", \"threads\": 1,"
                      " \"run_type\": \"iteration\", \"repetitions\": 2, \"iterations\": 1,"
                      " \"time_unit\": \"ns\", \"repetition_index\":";
    assert_json(exported(results, "gbench"),
                string_format("{\"context\": {\"executable\": \"varelim\", \"num_cpus\": 2},"
                              " \"benchmarks\": [%s 0, \"real_time\": 300, \"cpu_time\": 150},"
                              "                  %s 1, \"real_time\": 100, \"cpu_time\": 50}]}",
                              row, row));
}

Test(export, benchfmt_has_a_line_for_each_sample) {
    cr_assert_str_eq(exported(timed_run("my sort", "c1:pre=off", 2), "benchfmt"),
                     "pkg: varelim\ncpu: First CPU\n"
                     "BenchmarkMy%20sort/variant=c1:pre=off/n=10 1 300 ns/op\n"
                     "BenchmarkMy%20sort/variant=c1:pre=off/n=10 1 100 ns/op\n");
    assert_contains(exported(counted_run(), "benchfmt"), "/n=10 1 12345678901 instructions/op\n");
}

Test(export, benchfmt_keeps_names_apart_and_ends_none_in_a_cpu_count) {
    Results *results = counted_run();
    Cell *other = made_up_cell(results, "Fib", "c2");
    other->instructions = 1;
    other->size = -4;
    const char *text = exported(results, "benchfmt");
    assert_contains(text, "\nBenchmark_fib/variant=c2/n=10 ");
    assert_contains(text, "\nBenchmarkFib/variant=c2/n=%2D4 ");
}

Test(export, an_export_without_measurements_is_refused) {
    save(timed_run("fib", "c2", 0), "none.json");
    save(counted_run(), "counted.json");
    const char *refused[] = {"github none",   "bencher none",   "gbench none",
                             "benchfmt none", "gbench counted", "yaml counted"};
    for (size_t i = 0; i < LENGTH(refused); i++) {
        Ran ran = shell("varelim export --format %s.json", refused[i]);
        assert_exit(ran, 2);
        cr_assert_str_empty(ran.out);
    }
}
