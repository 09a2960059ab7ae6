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

// A file that `bench` wrote: classic and c2 on fib-omega 12.
static Results *real_run(const char *metric) {
    return results_read(path_shipped(string_format("tests/harness/results/0.1.0/%s.json", metric)));
}

// Its cell of c2, which counted 179017 instructions and 78048 bytes.
static Results *counted_run(void) {
    Results *results = real_run("instructions");
    results->cells.items[0] = results->cells.items[1];
    results->cells.count = 1;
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

Test(export, csv_gives_no_times_for_a_run_by_instructions) {
    save(counted_run(), "counted.json");
    Ran ran = shell("varelim export --format csv counted.json | cut -d , -f 6-10,16-19");
    cr_assert_str_eq(ran.out, "rounds,median_ns,low_ns,high_ns,instructions,load_ns,cpu_ns,"
                              "peak_bytes,collections\n,,,,179017,,,9666560,0\n");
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
                "[{\"name\": \"fib-omega/12/c2\", \"value\": 179017, \"unit\": \"instructions\"}]");
}

Test(export, bencher_has_bounds_only_where_there_is_an_interval) {
    assert_json(exported(timed_run("tri\xC3\xA9", "c2", 6), "bencher"),
                "{\"tri\xC3\xA9/10/c2\": {\"latency\":"
                "  {\"value\": 350, \"lower_value\": 100, \"upper_value\": 600}}}");
    assert_json(exported(timed_run("fib", "c2", 3), "bencher"),
                "{\"fib/10/c2\": {\"latency\": {\"value\": 200}}}");
    assert_json(exported(counted_run(), "bencher"),
                "{\"fib-omega/12/c2\": {\"instructions\": {\"value\": 179017}}}");
}

Test(export, gbench_has_each_repetition_and_then_the_aggregates) {
    Results *results = timed_run("fib", "c2", 0);
    fixture_edit(results, 0)->samples_ns = SERIES(300, 100, 100, 100);
    fixture_edit(results, 0)->cpu_ns = 50;
    const char *common = "\"run_name\": \"fib/10/c2\", \"threads\": 1, \"repetitions\": 4,"
                         " \"time_unit\": \"ns\", \"name\": \"fib/10/c2";
    Strings rows = {0};
    for (int i = 0; i < 4; i++)
        vector_push(&rows, string_format("{%s\", \"run_type\": \"iteration\", \"iterations\": 1,"
                                         " \"repetition_index\": %d, \"real_time\": %d,"
                                         " \"cpu_time\": %d}",
                                         common, i, i ? 100 : 300, i ? 50 : 150));
    const char *names[] = {"mean", "median", "stddev"};
    const int values[] = {150, 100, 100};
    for (size_t i = 0; i < LENGTH(names); i++)
        vector_push(&rows,
                    string_format("{%s_%s\", \"run_type\": \"aggregate\", \"iterations\": 4,"
                                  " \"aggregate_name\": \"%s\", \"aggregate_unit\": \"time\","
                                  " \"real_time\": %d, \"cpu_time\": %d}",
                                  common, names[i], names[i], values[i], values[i] / 2));
    assert_json(exported(results, "gbench"),
                string_format("{\"context\": {\"executable\": \"varelim\", \"num_cpus\": 2},"
                              " \"benchmarks\": [%s]}",
                              strings_join(&rows, ",")));
}

Test(export, gbench_gives_one_sample_no_deviation) {
    const char *text = exported(timed_run("fib", "c2", 1), "gbench");
    assert_contains(text, "fib/10/c2_median");
    assert_lacks(text, "stddev");
}

Test(export, the_compare_script_of_google_benchmark_sees_a_doubled_time) {
    const char *compare = "/usr/bin/python3 -B /usr/share/benchmark/compare.py";
    if (shell("%s --help", compare).exit_code != 0)
        cr_skip_test("libbenchmark-tools or python3-scipy is absent");
    Results *results = real_run("time");
    scratch_file("old.json", exported(results, "gbench"));
    Cell *slowed = fixture_edit(results, 1);
    slowed->cpu_ns *= 2;
    for (size_t i = 0; i < slowed->samples_ns.count; i++)
        slowed->samples_ns.items[i] *= 2;
    scratch_file("new.json", exported(results, "gbench"));
    Ran ran = shell("%s --no-color -a benchmarks old.json new.json | tr -s ' '", compare);
    assert_contains(ran.out, "fib-omega/12/classic_median +0.0000 +0.0000 42401 42401 ");
    assert_contains(ran.out, "fib-omega/12/c2_median +1.0000 +1.0000 30032 60064 32461 64922\n");
    assert_contains(ran.out, "fib-omega/12/c2_mean +1.0000 +1.0000 30117 60234 ");
    assert_contains(ran.out, "U Test, Repetitions: 6 vs 6");
    assert_contains(ran.out, "OVERALL_GEOMEAN +0.4142 +0.4142 ");
}

Test(export, benchfmt_has_a_line_for_each_sample) {
    cr_assert_str_eq(exported(timed_run("my sort", "c1:pre=off", 2), "benchfmt"),
                     "pkg: varelim\nUnit B/op assume=exact\ncpu: First CPU\n"
                     "BenchmarkMy%20sort/variant=c1:pre=off/n=10 1 300 ns/op\n"
                     "BenchmarkMy%20sort/variant=c1:pre=off/n=10 1 100 ns/op\n");
}

// The Unit lines are those of the Go Benchmark Data Format.
Test(export, benchfmt_declares_counts_exact) {
    Results *results = counted_run();
    fixture_edit(results, 0)->instructions = 12345678901;
    cr_assert_str_eq(
        exported(results, "benchfmt"),
        "pkg: varelim\nUnit instructions/op assume=exact\nUnit B/op assume=exact\n"
        "cpu: AMD EPYC\n"
        "BenchmarkFib-omega/variant=c2/n=12 1 12345678901 instructions/op 78048 B/op\n");
}

Test(export, benchfmt_keeps_names_apart_and_ends_none_in_a_cpu_count) {
    Results *results = counted_run();
    Cell *other = made_up_cell(results, "Fib-omega", "c2");
    other->instructions = 1;
    other->size = -4;
    const char *text = exported(results, "benchfmt");
    assert_contains(text, "\nBenchmark_fib-omega/variant=c2/n=12 ");
    assert_contains(text, "\nBenchmarkFib-omega/variant=c2/n=%2D4 ");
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
