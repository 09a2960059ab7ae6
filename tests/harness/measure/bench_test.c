#include "tests/harness/measure/fixture.h"

#define FIB "varelim bench -p fib-omega --rounds 1 -o r.json "

Test(bench, records_samples_answers_and_counts_and_prints_the_table) {
    Ran ran = shell("varelim bench -p fib-omega --sizes 12,10 -v c2 --rounds 2 -o r.json");
    assert_exit(ran, 0);
    assert_contains(ran.out, "fib-omega");
    assert_contains(ran.err, "[2/2] fib-omega 12");
    assert_contains(ran.err, "too few rounds");
    assert_lacks(ran.err, "\033");
    const Results *results = scratch_results("r.json");
    cr_assert(results->complete && results->cells.count == 4 && results->machine.cores > 0);
    assert_contains(results->build.heap_policy, "libgc");
    const Cell *cell = assert_cell(results, "fib-omega", 10, "c2", STATUS_OK);
    cr_assert_str_eq(cell->answer, "89");
    cr_assert_str_eq(cell->checked_against, "baseline");
    cr_assert(cell->samples_ns.count == 2 && cell->load_ns > 0 && cell->peak_bytes > 1 << 20);
    cr_assert(cells_paired(cell, assert_cell(results, "fib-omega", 10, "classic", STATUS_OK)));
    cr_assert_not(cells_paired(cell, assert_cell(results, "fib-omega", 12, "c2", STATUS_OK)));
    cr_assert_gt(cell_count(cell, "applications"), 177); // the calls of fib
    assert_contains(shell("varelim run -v c2 --stats fib-omega").err,
                    string_format("code_size: %ld\n", (long)cell_count(cell, "code_size")));
}

Test(bench, a_wrong_answer_is_never_timed) {
    scratch_file("s.json",
                 "{\"variants\": [\"classic\"], \"rounds\": 1, \"budget\": 0, \"programs\":"
                 " [{\"program\": \"fib-imp\", \"sizes\": [5, 6],"
                 " \"answers\": {\"5\": 9, \"6\": \"13\"}}]}");
    Ran ran = shell("varelim bench s.json -o r.json");
    assert_exit(ran, 1);
    assert_contains(ran.err, "the answer is 8, not 9");
    const Results *results = scratch_results("r.json");
    cr_assert_eq(assert_cell(results, "fib-imp", 5, "classic", STATUS_WRONG)->samples_ns.count, 0);
    cr_assert_str_eq(assert_cell(results, "fib-imp", 6, "classic", STATUS_OK)->checked_against,
                     "known");
}

Test(bench, every_sample_is_checked_and_not_only_the_first) {
    scratch_peer("echo x >>calls; [ $(wc -l <calls) -lt 3 ] && echo 2 || echo 3; echo 1000");
    assert_exit(shell("varelim bench --peers peers.json -v mock -p double.lam --sizes 1 --rounds 3 "
                      "-o r.json"),
                1);
    const Cell *cell = assert_cell(scratch_results("r.json"), "double", 1, "mock", STATUS_WRONG);
    cr_assert_eq(cell->samples_ns.count, 0);
}

Test(bench, a_program_may_print_and_may_have_a_long_answer) {
    scratch_file("é x.lam",
                 "let rec up n = if n == 0 then [] else cons (print n) (up (n - 1)) in up");
    Ran ran = shell("varelim bench -p 'é x.lam' --sizes 5000 -v debruijn --rounds 1 -o r.json");
    assert_exit(ran, 0);
    assert_lacks(ran.out, "4999");
    const Cell *cell = assert_cell(scratch_results("r.json"), "é x", 5000, "debruijn", STATUS_OK);
    assert_contains(cell->answer, "[5000, 4999, ");
    cr_assert_lt(strlen(cell->answer), 200);
}

Test(bench, a_suite_gives_programs_their_own_variants_and_caps) {
    scratch_file("in é/mine.lam", "\\n. n + 1");
    scratch_file(
        "in é/s.json",
        "{\"variants\": [\"c1:pre=off\"], \"rounds\": 1, \"budget\": 0, \"programs\": [\n"
        " {\"program\": \"mine.lam\", \"sizes\": [1, 2], \"max_size\": {\"c1\": 1}},\n"
        " {\"generator\": \"nested-lambdas\", \"sizes\": [3], \"variants\": [\"favb\"]}]}");
    assert_exit(shell("iconv -t UTF-16 'in é/s.json' >'in é/t.json'\n"
                      "varelim bench 'in é/t.json' -o r.json"),
                0);
    const Results *results = scratch_results("r.json");
    assert_cell(results, "mine", 1, "c1:pre=off", STATUS_OK);
    assert_cell(results, "mine", 2, "c1:pre=off", STATUS_SKIPPED);
    const Cell *nested = assert_cell(results, "nested-lambdas", 3, "favb", STATUS_OK);
    cr_assert_eq(cell_count(nested, "code_size"), 55); // by Definition 4 of the paper
    cr_assert_eq(results->cells.count, 6);
}

Test(bench, bad_input_is_refused_before_anything_is_written) {
    static const char *const cases[][2] = {
        {"quik", "did you mean `quick`"},
        {"-p fib-omeag", "did you mean `fib-omega`"},
        {"-v debrujin", "did you mean `debruijn`"},
        {"-v pyhton", "did you mean `python`"},
        {"-v python:pre=off", "the peer `python` takes no modifier"},
        {"-v c2:per=off", "did you mean `pre`"},
        {"-v python.rules", "cannot read"},
        {"-p bad.lam --sizes 1", "bad.lam:1:5"},
        {"-p good.lam", "has no sizes"},
        {"--sizes 1,x", "--sizes needs whole numbers"},
        {"--shard 3/2", "--shard needs I/N"},
        {"--ablate classic", "no rule to take out"},
        {"--ablate c2 -v c1", "cannot go with --variants"},
        {"--against /bin/true", "is not a varelim"},
        {"-v classic -o missing/r.json", "cannot write missing/r.json"},
        {"-v classic -o .", "Is a directory"},
        {"-o good.lam", "is an input"},
    };
    scratch_file("bad.lam", "\\n. m");
    scratch_file("good.lam", "\\n. n");
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = shell("varelim bench -o r.json %s", cases[i][0]);
        assert_exit(ran, 2);
        assert_contains(ran.err, cases[i][1]);
        assert_lacks(ran.err, "[1/");
    }
    cr_assert_not(path_exists(string_format("%s/r.json", scratch_folder())));
}

Test(bench, namesakes_are_told_apart_and_no_path_is_recorded) {
    scratch_file("a/p.lam", "\\n. n");
    scratch_file("b/p.lam", "\\n. n + 1");
    scratch_file("a/favb.rules", "combinator I x = x\nrule f: \\x. x => I\n");
    Ran ran = shell("varelim bench -p \"$PWD/a/p.lam,b/p.lam\" --sizes 4 --baseline favb "
                    "-v \"$PWD/a/favb.rules,favb\" --rounds 1 -o r.json");
    assert_exit(ran, 1);
    const Results *results = scratch_results("r.json");
    cr_assert_not_null(assert_cell(results, "p", 4, "favb~2", STATUS_OK)->variant_hash);
    cr_assert_null(assert_cell(results, "p", 4, "favb", STATUS_OK)->variant_hash);
    cr_assert_str_eq(assert_cell(results, "p~2", 4, "favb", STATUS_OK)->answer, "5");
    assert_cell(results, "p~2", 4, "favb~2", STATUS_ERROR);
    assert_lacks(shell("cat r.json").out, scratch_folder());
}

Test(bench, a_program_in_another_dialect_needs_no_size) {
    scratch_file("t.lam", "let 2 = \\f\\x f (f x); in 2 2");
    assert_contains(shell("varelim bench -p t.lam --sizes 1").err, "--dialect ait");
    assert_exit(shell("varelim bench -p t.lam --dialect ait -v classic --rounds 1 -o r.json"), 0);
    assert_cell(scratch_results("r.json"), "t", 0, "classic", STATUS_OK);
}

Test(bench, variables_of_the_collector_do_not_reach_the_samples) {
    Ran ran = shell("GC_DONT_GC=1 VARELIM_GC_STRESS=1000 " FIB "--sizes 23 -v classic");
    assert_exit(ran, 0);
    assert_contains(ran.err, "GC_DONT_GC");
    const Results *results = scratch_results("r.json");
    const Cell *cell = assert_cell(results, "fib-omega", 23, "classic", STATUS_OK);
    int64_t most = cell_count(cell, "bytes_allocated") / (2 << 20);
    cr_assert(cell->collections > 0 && cell->collections <= most);
    assert_lacks(results->build.heap_policy, "stressed");
}

Test(bench, without_an_output_file_it_says_where_the_results_are) {
    Ran ran = shell(
        "mkdir work; cd work; XDG_CACHE_HOME=$PWD/../cache varelim bench -p fib-imp "
        "--sizes 3 -v classic --rounds 1 >/dev/null && ls && cp ../cache/*/*/*.json ../r.json");
    assert_exit(ran, 0);
    cr_assert_str_empty(ran.out);
    assert_contains(ran.err, "cache/varelim/results/");
    cr_assert(scratch_results("r.json")->complete);
}

Test(bench, the_output_may_be_standard_output_a_pipe_or_a_link) {
    assert_exit(shell("set -e; b='" FIB "--sizes 3 -v classic'\n"
                      "$b -o - >a.json\n"
                      "mkfifo pipe; cat pipe >b.json & $b -o pipe; wait; test -p pipe\n"
                      "touch c.json; ln -s c.json link; $b -o link; test -L link"),
                0);
    cr_assert(scratch_results("a.json")->complete && scratch_results("b.json")->complete &&
              scratch_results("c.json")->complete);
}

Test(bench, ablation_takes_out_each_rule_that_fires_and_pre_evaluation) {
    Ran ran = shell(FIB "--sizes 8 --ablate c1");
    assert_exit(ran, 0);
    assert_contains(ran.out, "pre-evaluation");
    const Results *results = scratch_results("r.json");
    cr_assert_str_eq(results->ablated, "c1");
    const Cell *whole = assert_cell(results, "fib-omega", 8, "c1", STATUS_OK);
    const Cell *no_if = assert_cell(results, "fib-omega", 8, "c1:without=i", STATUS_OK);
    cr_assert_gt(cell_count(no_if, "applications"), cell_count(whole, "applications"));
    assert_cell(results, "fib-omega", 8, "c1:pre=off", STATUS_OK);
    assert_cell(results, "fib-omega", 8, "c1:without=b", STATUS_SKIPPED); // S is indispensable
}

Test(bench, shards_split_the_rows_and_keep_each_whole) {
    assert_exit(
        shell("for i in 1 2; do " FIB "--sizes 3,4,5 -v c1 --shard $i/2 -o $i.json || exit; done"),
        0);
    const Results *first = scratch_results("1.json");
    const Results *second = scratch_results("2.json");
    cr_assert_str_eq(first->suite_hash, second->suite_hash);
    cr_assert(first->cells.count == 4 && second->cells.count == 2 && second->shard == 2);
    assert_cell(second, "fib-omega", 4, "c1", STATUS_OK);
    cr_assert_null(results_find(first, "fib-omega", 4, "c1"));
}

Test(bench, another_build_is_measured_in_the_same_rounds) {
    scratch_file("old", "#!/bin/sh\nexec varelim $(echo \"$@\" | sed s/debruijn/absent/)\n");
    Ran ran = shell("chmod +x old; " FIB "--sizes 5 -v debruijn --against old --rounds 2");
    const Results *results = scratch_results("r.json");
    const Cell *new = assert_cell(results, "fib-omega", 5, "classic", STATUS_OK);
    const Cell *old = assert_cell(results->against, "fib-omega", 5, "classic", STATUS_OK);
    cr_assert(cells_paired(old, new) && old->samples_ns.count == 2);
    cr_assert_eq(results->against->cells.count, 1);
    Ran compared = shell("varelim compare r.json");
    cr_assert_eq(ran.exit_code, compared.exit_code);
    assert_contains(ran.out, "classic");
    cr_assert_str_eq(ran.out, compared.out);
}

Test(bench, without_a_known_answer_the_builds_that_agree_decide) {
    scratch_file("old", "#!/bin/sh\nvarelim \"$@\" | case \"$*\" in *run?classic*) sed "
                        "/answer/s/'\"8\"'/'\"9\"'/;; *) cat;; esac\n");
    shell("chmod +x old; " FIB "--sizes 5 -v debruijn --against old");
    const Results *results = scratch_results("r.json");
    assert_cell(results->against, "fib-omega", 5, "classic", STATUS_WRONG);
    assert_cell(results->against, "fib-omega", 5, "debruijn", STATUS_OK);
    cr_assert_str_eq(assert_cell(results, "fib-omega", 5, "classic", STATUS_OK)->checked_against,
                     "others");
}

#ifndef __SANITIZE_ADDRESS__ // callgrind cannot run such a build
Test(bench, instructions_are_of_the_run_alone_and_repeat_in_another_environment) {
    Ran ran =
        shell("b='" FIB "-v classic --metric instructions'\n"
              "$b --sizes 0,15 -o a.json && mkdir '100%%p' &&\n"
              "TMPDIR=$PWD/100%%p VALGRIND_OPTS=--bad PAD=$(seq 999) $b --sizes 15 -o b.json");
    assert_exit(ran, 0);
    const Results *first = scratch_results("a.json");
    int64_t idle = assert_cell(first, "fib-omega", 0, "classic", STATUS_OK)->instructions;
    int64_t once = assert_cell(first, "fib-omega", 15, "classic", STATUS_OK)->instructions;
    int64_t again =
        assert_cell(scratch_results("b.json"), "fib-omega", 15, "classic", STATUS_OK)->instructions;
    cr_assert(idle > 0 && idle < once / 50);
    cr_assert_leq(llabs(once - again), once / 1000);
}
#endif

Test(bench, a_missing_valgrind_is_named) {
    Ran ran = shell("PATH=/nowhere $(command -v varelim) bench --metric instructions");
    assert_exit(ran, 2);
    assert_contains(ran.err, "the package valgrind");
}

Test(peers, one_is_built_once_and_times_itself_and_a_missing_one_is_skipped) {
    scratch_peer("#!/bin/sh\necho $(($1 * 2)); echo 1234");
    scratch_file(
        "peers.json",
        "{\"peers\": [{\"name\": \"mock\", \"source\": \"mock.sh\", \"programs\": [\"double\"],\n"
        " \"build\": [\"sh\", \"-c\", \"echo >>$LOG; install mock.sh {built}\"],\n"
        " \"command\": [\"{built}\", \"{size}\"], \"version\": [\"echo\", \"v7\"]},\n"
        "{\"name\": \"absent\", \"package\": \"absent-dev\", \"programs\": [\"double\"],\n"
        " \"command\": [\"varelim-absent\"]}]}");
    Ran ran = shell("mkdir tmp; TMPDIR=$PWD/tmp LOG=$PWD/log " FIB "-p double.lam --sizes 3,4 "
                    "--peers peers.json -v mock,absent >/dev/null && wc -l <log && ls tmp");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "1\n");
    assert_contains(ran.err, "absent-dev");
    const Results *results = scratch_results("r.json");
    const Cell *cell = assert_cell(results, "double", 4, "mock", STATUS_OK);
    cr_assert_eq(cell->samples_ns.items[0], 1234);
    cr_assert_str_eq(cell->peer_version, "v7");
    assert_cell(results, "fib-omega", 3, "mock", STATUS_SKIPPED);
    assert_contains(assert_cell(results, "double", 3, "absent", STATUS_SKIPPED)->message,
                    "absent-dev");
}

// η gives the right answer on this program, so only the proof can tell.
Test(bench, records_the_verdict_on_each_rule_set_and_marks_a_refuted_one) {
    Ran ran = shell("cp \"$SOURCE/variants/rules/unsound/eta.rules\" ETA.RULES;" FIB
                    "--sizes 5 -v ETA.RULES,c1");
    assert_exit(ran, 0);
    assert_contains(ran.out, "ETA (refuted)");
    assert_lacks(ran.out, "c1 (refuted)");
    assert_contains(ran.err, "a rule is unsound");
    const Results *results = scratch_results("r.json");
    cr_assert_str_eq(assert_cell(results, "fib-omega", 5, "ETA", STATUS_OK)->soundness, "refuted");
    cr_assert_str_eq(assert_cell(results, "fib-omega", 5, "c1", STATUS_OK)->soundness, "proved");
    cr_assert_null(assert_cell(results, "fib-omega", 5, "classic", STATUS_OK)->soundness);
    ran = shell("varelim report --no-figures r.json -o out && cat out/index.html");
    assert_exit(ran, 0);
    assert_contains(ran.out, "ETA (refuted)</");
}

// The peer notes each start, and claims as many milliseconds as its size.
Test(bench, a_single_round_of_long_samples_is_not_warmed_up) {
    scratch_peer("echo >>\"$LOG\"; echo $(($1 * 2)); echo ${1}000000");
    const char *run = "export LOG=$PWD/log; : >log; varelim bench -p double.lam --peers peers.json "
                      ">/dev/null --baseline mock -o r.json -v mock";
    cr_assert_str_eq(shell("%s --rounds 1 --sizes 1000; wc -l <log", run).out, "1\n");
    cr_assert_eq(
        assert_cell(scratch_results("r.json"), "double", 1000, "mock", STATUS_OK)->samples_ns.count,
        1);
    cr_assert_str_eq(shell("%s,classic --rounds 1 --sizes 1000; wc -l <log", run).out, "1\n");
    cr_assert_str_eq(shell("%s --rounds 1 --sizes 999; wc -l <log", run).out, "2\n");
    cr_assert_str_eq(shell("%s --rounds 2 --sizes 1000; wc -l <log", run).out, "3\n");
}
