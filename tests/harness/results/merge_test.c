#include "harness/results/machines.h"
#include "harness/results/statistics.h"
#include "tests/harness/results/fixture.h"

// The variant takes half the time of the baseline, which takes `nanoseconds`.
static Results *shard_of(int64_t shard, int64_t shards, const char *program, double nanoseconds) {
    Results *results = made_up_run(METRIC_TIME);
    results->shard = shard;
    results->shards = shards;
    results->suite_hash = "plan";
    add_samples(made_up_cell(results, program, "classic"), 6, nanoseconds, 0, &(Random){0});
    add_samples(made_up_cell(results, program, "c2"), 6, nanoseconds / 2, 0, &(Random){0});
    return results;
}

static Ran merge_two(const Results *first, const Results *second) {
    save(first, "a.json");
    save(second, "b.json");
    return shell("varelim merge a.json b.json -o merged.json");
}

static const Results *merged_file(void) {
    return results_read(string_format("%s/merged.json", scratch_folder()));
}

Test(merge, each_cell_keeps_its_machine_and_its_ratio) {
    Results *slow = shard_of(2, 2, "ack", 9000);
    slow->machine.cpu = "Slow CPU";
    vector_push(&slow->warnings, "busy");
    assert_exit(merge_two(slow, shard_of(1, 2, "fib", 1000)), 0);
    const Results *merged = merged_file();
    cr_assert(merged->complete);
    cr_assert_eq(merged->shards, 0);
    cr_assert_eq(merged->cells.count, 4);
    cr_assert_str_eq(strings_join(&merged->warnings, ","), "busy");
    for (size_t i = 1; i < 4; i += 2) {
        const Cell *cell = merged->cells.items[i];
        cr_assert_str_eq(cell->program, i == 1 ? "fib" : "ack");
        cr_assert_str_eq(machine_of(merged, cell)->cpu, i == 1 ? "First CPU" : "Slow CPU");
        cr_assert_eq(results_speedup(merged, cell, "classic", METRIC_TIME).value, 2);
    }
}

Test(merge, a_missing_or_unfinished_shard_leaves_the_result_incomplete) {
    Ran ran = merge_two(shard_of(1, 4, "fib", 1000), shard_of(3, 4, "ack", 1000));
    assert_contains(ran.err, "missing shards 2/4, 4/4");
    cr_assert_not(merged_file()->complete);
    Results *unfinished = shard_of(2, 2, "ack", 1000);
    unfinished->complete = false;
    assert_contains(merge_two(shard_of(1, 2, "fib", 1000), unfinished).err, "2/2 is unfinished");
    cr_assert_not(merged_file()->complete);
}

Test(merge, the_other_build_of_each_shard_is_joined_too) {
    Results *shards[] = {shard_of(1, 2, "fib", 2000), shard_of(2, 2, "ack", 9000)};
    shards[0]->against = shard_of(1, 2, "fib", 1000);
    shards[1]->against = shard_of(2, 2, "ack", 9000);
    shards[1]->machine.id = shards[1]->against->machine.id = "two";
    assert_exit(merge_two(shards[0], shards[1]), 0);
    Ran ran = shell("varelim compare merged.json");
    assert_exit(ran, 1);
    assert_contains(ran.out, "2 regressions (4 cells judged)");
}

Test(merge, separate_runs_of_one_build_can_be_joined) {
    Results *other = shard_of(0, 0, "ack", 1000);
    other->suite_hash = "another plan";
    assert_exit(merge_two(shard_of(0, 0, "fib", 1000), other), 0);
    cr_assert_null(merged_file()->suite_hash);
}

static void assert_conflict(const Results *first, const Results *second, const char *cause) {
    scratch_file("merged.json", "kept");
    Ran ran = merge_two(first, second);
    assert_exit(ran, 2);
    assert_contains(ran.err, "a.json");
    assert_contains(ran.err, "b.json");
    assert_contains(ran.err, cause);
    cr_assert_str_eq(shell("cat merged.json").out, "kept");
}

Test(merge, shards_of_different_runs_are_refused) {
    const Results *first = shard_of(1, 2, "fib", 1000);
    Results *second;
#define ASSERT_REFUSED(change, cause)     \
    second = shard_of(2, 2, "ack", 1000); \
    second->change;                       \
    assert_conflict(first, second, cause)
    ASSERT_REFUSED(build.commit = "def", "commit (abc, then def)");
    ASSERT_REFUSED(build.compiler = "clang 14.0.6", "compiler");
    ASSERT_REFUSED(build.flags = "-O3", "flags");
    ASSERT_REFUSED(metric = METRIC_INSTRUCTIONS, "metric");
    ASSERT_REFUSED(baseline = "c2", "baseline");
    ASSERT_REFUSED(suite_hash = "another plan", "suite");
    ASSERT_REFUSED(shards = 3, "number of shards");
    ASSERT_REFUSED(shard = 1, "both are shard 1/2");
    ASSERT_REFUSED(against = shard_of(2, 2, "ack", 1000), "--against");
#undef ASSERT_REFUSED
}

Test(merge, executables_may_differ_only_where_the_commit_names_the_source) {
    Results *first = shard_of(1, 2, "fib", 1000);
    Results *second = shard_of(2, 2, "ack", 1000);
    second->build.id = "built elsewhere";
    Ran ran = merge_two(first, second);
    assert_exit(ran, 0);
    assert_contains(ran.err, "different executables");
    first->build.commit = second->build.commit = "abc-dirty";
    assert_conflict(first, second, "executable");
}

Test(merge, a_row_never_comes_from_two_files) {
    Results *second = made_up_run(METRIC_TIME);
    made_up_cell(second, "fib", "secd");
    assert_conflict(shard_of(0, 0, "fib", 1000), second, "both hold `fib` at size 10");
}

Test(merge, one_name_never_stands_for_two_texts) {
    Results *first = shard_of(0, 0, "fib", 1000);
    Results *second = made_up_run(METRIC_TIME);
    Cell *cell = made_up_cell(second, "fib", "c2");
    cell->size = 20;
    cell->program_hash = "other text";
    assert_conflict(first, second, "the program `fib`");
    cell->program = "ack";
    cell->variant_hash = "rules";
    fixture_edit(first, 1)->variant_hash = "other rules";
    assert_conflict(first, second, "the variant `c2`");
}

Test(merge, shards_run_by_gnu_parallel_add_up_to_the_whole_run) {
    if (shell("parallel --version | grep -q GNU").exit_code != 0)
        cr_skip_test("GNU parallel is absent");
    Ran ran =
        shell("set -e; export HOME=$PWD\n"
              "run='varelim bench -p tak,fib-omega --sizes 3,4 -v classic,debruijn --rounds 1'\n"
              "parallel -j 2 \"$run\" --shard {}/3 -o shard-{}.json ::: 1 2 3 >/dev/null\n"
              "varelim merge shard-3.json shard-1.json shard-2.json -o merged.json\n"
              "$run -o whole.json >/dev/null\n"
              "cells() { varelim export --format csv \"$1\" | cut -d , -f 1-6; }\n"
              "diff <(cells whole.json) <(cells merged.json)");
    assert_exit(ran, 0);
    cr_assert(merged_file()->complete);
    cr_assert_eq(merged_file()->cells.count, 8);
}
