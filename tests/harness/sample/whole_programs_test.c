// Scheme programs in bench, profile and discover, where the answer is the output.
#include "harness/plan/answers.h"
#include "tests/support/support.h"

#define BENCH "varelim bench --rounds 1 -o r.json "

static const char SQUARES[] = "(define (sum n) (if (= n 0) 0 (+ (* n n) (sum (- n 1)))))\n"
                              "(display \"a  sum,\") (newline) (write (sum 100)) (newline)\n";

static void write_suite(const char *variants, const char *programs) {
    shell("mkdir -p suite");
    scratch_file("suite/s.json", string_format("{\"variants\": [%s], \"baseline\": \"staged\", "
                                               "\"count_within\": 0, \"programs\": [%s]}",
                                               variants, programs));
}

Test(whole_programs, the_answer_is_the_output_with_its_spaces) {
    write_suite("\"fused\"", "{\"program\": \"p.scm\", \"output\": \"a  sum,\\n338350\\n\"}");
    scratch_file("suite/p.scm", SQUARES);
    Ran ran = shell(BENCH "suite/s.json && grep -c '\"checked_against\": \"known\"' r.json");
    assert_exit(ran, 0);
    assert_contains(ran.out, "\n2\n");
    ran = shell("sed -i 's/a  sum/a sum/' suite/s.json && " BENCH "suite/s.json");
    assert_exit(ran, 1);
    assert_contains(ran.err, "wrong");
}

Test(whole_programs, one_that_exits_with_an_error_fails_and_one_by_name_is_skipped) {
    scratch_file("bad.scm", "(display 1) (exit 3)");
    Ran ran = shell(BENCH "-v staged,kam --baseline staged -p bad.scm; status=$?\n"
                          "grep -c '\"status\": \"skipped\"' r.json; exit $status");
    assert_exit(ran, 1);
    assert_contains(ran.err, "the program exits with 3");
    assert_contains(ran.out, "\n1\n");
}

Test(whole_programs, that_of_a_suite_finds_its_files_and_has_no_input) {
    write_suite("\"staged\"", "{\"program\": \"p.scm\", \"output\": \"(1 2 #t)\"}");
    scratch_file("suite/p.scm", "(include \"part.scm\")\n"
                                "(write (list one (call-with-input-file \"data\" read)"
                                " (eof-object? (read-char))))");
    scratch_file("suite/part.scm", "(define one 1)");
    scratch_file("suite/data", "2");
    Ran ran = shell(BENCH "suite/s.json");
    assert_exit(ran, 0);
}

Test(whole_programs, keys_that_mean_nothing_for_one_are_refused) {
    write_suite("\"staged\"", "{\"program\": \"p.scm\", \"sizes\": [1, 2]}");
    scratch_file("suite/p.scm", SQUARES);
    Ran ran = shell(BENCH "suite/s.json");
    assert_exit(ran, 2);
    assert_contains(ran.err, "is a whole program");
    write_suite("\"staged\"", "{\"program\": \"tak\", \"output\": \"7\"}");
    ran = shell(BENCH "suite/s.json");
    assert_exit(ran, 2);
    assert_contains(ran.err, "is no whole program");
}

Test(whole_programs, outputs_that_differ_late_or_in_what_is_no_text_are_other_answers) {
    const char *spaces = string_format("%500s", "1");
    cr_assert_str_neq(answer_of_output(spaces, 500), answer_of_output(spaces, 499));
    cr_assert_str_neq(answer_of_output("a\0b", 3), answer_of_output("a\0c", 3));
    cr_assert_str_neq(answer_of_output("\xFE", 1), answer_of_output("\xFF", 1));
    cr_assert_str_eq(answer_of_output("7\n\n", 3), "7\n");
}

Test(whole_programs, a_suite_can_fetch_its_programs) {
    scratch_file("s.json", "{\"variants\": [\"staged\"], \"baseline\": \"staged\", \"fetch\": "
                           "\"get\", \"programs\": [{\"program\": \"p.scm\", \"output\": \"5\"}]}");
    scratch_file("get", "mkdir -p \"$1\" && echo '(write 5)' >\"$1/p.scm\"");
    Ran ran = shell("XDG_CACHE_HOME=$PWD " BENCH "s.json && test -e varelim/suites/s/p.scm");
    assert_exit(ran, 0);
    scratch_file("get", "echo no network >&2; exit 1");
    ran = shell("XDG_CACHE_HOME=$PWD " BENCH "s.json");
    assert_exit(ran, 2);
    assert_contains(ran.err, "no network");
}

Test(whole_programs, a_peer_compiles_each_program_once_and_again_when_it_changes) {
    scratch_file(
        "peers.json",
        "{\"peers\": [{\"name\": \"echo\", \"dialect\": \"scheme\", \"version\": [\"echo\", "
        "\"1\"], \"compile\": [\"sh\", \"-c\", \"echo >>log; tr -dc 0-9 <$0 >$1\", "
        "\"{file}\", \"{compiled}\"], \"command\": [\"sh\", \"-c\", "
        "\"cat $0; echo; echo 1000\", \"{compiled}\"]}]}");
    Ran ran = shell("for n in '4 a' '4 a' '5 a' '5 b'; do echo \"'${n#* }\" >part.scm\n"
                    "echo \"(include \\\"part.scm\\\") (write ${n%% *})\" >p.scm\n"
                    "XDG_CACHE_HOME=$PWD " BENCH "--peers peers.json -v echo --baseline staged "
                    "-p p.scm >&2 && ! grep -q skipped r.json || exit 1; done; wc -l <log");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "3\n");
}

Test(whole_programs, the_shipped_peers_run_the_same_file) {
    if (shell("command -v guile && command -v chezscheme").exit_code != 0)
        cr_skip_test("it needs the packages guile-3.0 and chezscheme");
    scratch_file("p.scm", "(import (scheme base) (scheme write) (scheme process-context))\n"
                          "(define-syntax both (syntax-rules () ((_ a) (define a 1))))\n"
                          "(display \"λ\") (both n) (define m 1) (newline) (define m (+ m n))\n"
                          "(write m) (exit 0) (write 3)");
    Ran ran = shell("LC_ALL=C " BENCH "-v guile,guile-bytecode,petite,chez --baseline staged "
                    "-p p.scm >&2 && grep -c '\"answer\": \"λ\\\\n2\"' r.json");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "5\n");
}

Test(whole_programs, a_profile_has_the_output_and_places_in_the_file) {
    scratch_file("p.scm", "(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1)))))\n"
                          "(write (car (map count (make-list 2000 (read)))))");
    Ran ran = shell("echo 3 | varelim profile -v c2 p.scm");
    assert_exit(ran, 0);
    assert_contains(ran.out, "give 3\n");
    assert_contains(ran.out, "p.scm:1:");
    assert_contains(ran.out, "(prelude): map\n");
}

Test(whole_programs, discover_trains_on_one) {
    scratch_file("p.scm", SQUARES);
    Ran ran = shell("varelim discover c2 -p p.scm --held-out tak:2 --rules 1 -o found.rules &&\n"
                    "varelim run -v found.rules p.scm");
    assert_exit(ran, 0);
    assert_contains(ran.out, "338350");
}

Test(known_answers, data_may_be_spaced_in_any_way_but_a_string_is_kept) {
    KnownAnswer known = {1, " Node  Leaf( 1,\"a,  \\\" b\" )[| 1 ,2 |]\"c\" "};
    SuiteEntry entry = {"p"};
    vector_push(&entry.answers, &known);
    cr_assert_str_eq(answer_in_entry(&entry, 1).text,
                     "Node Leaf (1, \"a,  \\\" b\") [|1, 2|] \"c\"");
}
