#include "tests/harness/revisions/fixture.h"

Test(bisect, it_steps_over_what_does_not_build_and_goes_into_a_merged_branch) {
    Ran ran =
        with_a_peer("save 100 c; save 100 a; save broken b\n"
                    "git checkout -qb side c; save 100 d; save 140 culprit; save 140 e\n"
                    "git checkout -q main; save 100 g; git merge -q --no-ff side -m merge\n"
                    "varelim bisect start main >../said; head -n 1 ../said |\n"
                    "  grep \"^$(git rev-parse culprit) is the first slow commit: culprit$\" &&\n"
                    "  ! grep spread ../said");
    assert_exit(ran, 0);
    assert_contains(ran.err, "b is stepped over: it does not build");
}

Test(bisect, a_broken_commit_just_before_the_slow_one_is_a_suspect_too) {
    Ran ran = with_a_peer("save broken unknown; save 140 slow; varelim bisect start main");
    assert_exit(ran, 2);
    assert_contains(ran.out, "is one of these");
    assert_contains(ran.out, " unknown\n");
    assert_contains(ran.out, " slow\n");
}

Test(bisect, a_slowdown_in_small_steps_is_called_spread) {
    Ran ran = with_a_peer("for cost in 103 106 109 112; do save $cost at-$cost; done\n"
                          "varelim bisect start main");
    assert_exit(ran, 0);
    assert_contains(ran.out, "first slow commit: at-106\n");
    assert_contains(ran.out, "spread over several commits: of +12.0% for mine on fib-omega, this "
                             "one brings +2.9%");
}

// Every fifth sample of `noisy` takes twice as long: in its first 7 rounds too, and the interval of
// a median leaves them out only from more rounds.
Test(bisect, a_close_verdict_gets_more_rounds) {
    Ran ran =
        with_a_peer("cp make.sh ../make.sh\n"
                    "echo 'echo \"echo >>n; echo 89; n=\\$(wc -l <n)\n"
                    "  echo \\$((n % 5 ? 100 : 200))000000\" >built.sh' >make.sh\n"
                    "save 100 noisy; cp ../make.sh .; save 140 slow; varelim bisect start main");
    assert_exit(ran, 0);
    assert_contains(ran.err, "is close: measuring again, with 14 rounds");
    assert_contains(ran.out, "first slow commit: slow\n");
}

Test(bisect, it_needs_a_slowdown_and_its_commits_in_order) {
    Ran ran = with_a_peer("save 101 same; varelim bisect start same; echo $?\n"
                          "varelim bisect same start; echo $?");
    assert_contains(ran.out, "so there is nothing to find.\n1\n2\n");
    assert_contains(ran.err, "must be an ancestor of BAD");
}
