#include "tests/harness/revisions/fixture.h"

Test(regress, each_side_builds_its_own_peer_whose_version_is_no_excuse) {
    Ran ran = with_a_peer("echo 150 >cost; touch new; git add new; before=$(state)\n"
                          "varelim regress main -o ../kept; echo \"exit $?\"\n"
                          "[ \"$before\" = \"$(state)\" ] && cat ../kept/summary.md");
    assert_exit(ran, 0);
    assert_contains(ran.out, "to the work tree");
    assert_contains(ran.out, "exit 1\n");
    assert_contains(ran.out, "| fib-omega | 10 | mine | 100 ms | 150 ms | +50.0%");
}

Test(regress, a_commit_on_a_merged_branch_accepts_no_more_than_it_says) {
    Ran ran = with_a_peer("git checkout -qb side; save 130 slower 'Accept-slowdown: mine 30%'\n"
                          "git checkout -q main; git merge -q --no-ff side -m merge\n"
                          "varelim regress start >&2; echo $?\n"
                          "echo 160 >cost; varelim regress start >&2; echo $?\n"
                          "varelim regress HEAD --threshold 30 >&2; echo $?");
    cr_assert_str_eq(ran.out, "0\n1\n0\n", "%s", ran.err);
}

Test(regress, a_checkout_without_main_uses_the_remotes_whatever_the_settings) {
    Ran ran =
        with_a_peer("git checkout -qb side; mkdir deep; touch deep/file; save 200 slower\n"
                    "git clone -q . ../clone; cd ../clone; git config core.autocrlf true\n"
                    "git config core.sparseCheckout true; echo /deep/ >.git/info/sparse-checkout\n"
                    "git config core.splitIndex true; before=$(state)\n"
                    "(cd deep; GIT_INDEX_FILE=$PWD/absent varelim regress main --peers "
                    "../peers.json); echo $?\n"
                    "[ \"$before\" = \"$(state)\" ]");
    assert_exit(ran, 0);
    assert_contains(ran.err, "There is no `main` here, so origin/main is used.");
    assert_contains(ran.out, "+100.0%");
}

Test(regress, a_kill_during_a_build_leaves_nothing_behind) {
    Ran ran =
        with_a_peer(AWAIT GONE "echo 150 >cost; before=$(state)\n"
                               "export MARK=$PWD/../mark\n"
                               "varelim regress main --build 'echo $$ >\"$MARK\"; sleep 60' &\n"
                               "await test -s ../mark; kill -KILL $!; await gone ../mark\n"
                               "await rmdir ../tmp 2>/dev/null; [ \"$before\" = \"$(state)\" ]");
    assert_exit(ran, 0);
}

Test(regress, bad_input_is_named) {
    static const char *const cases[][2] = {
        {"varelim regress nowhere", "git knows no revision `nowhere`"},
        {"save 1 b; git clone -q --depth 1 \"file://$PWD\" ../cut; (cd ../cut; varelim regress @~)",
         "This clone is shallow: `git fetch --unshallow"},
        {"(cd ../tmp; GIT_CEILING_DIRECTORIES=$(dirname \"$PWD\") varelim regress main)",
         "this needs a git repository"},
        {"echo broken >cost; varelim regress main",
         "the work tree cannot be measured: it does not build: `sh make.sh` exited with 1: broken"},
        {"save broken c; echo 1 >cost; varelim regress c", "there is nothing to compare with in"},
        {"varelim regress start --build true --rounds 2 --peers absent.json", "absent.json"},
        {"echo --sises 3 >varelim.options; varelim regress start",
         "in varelim.options: unknown option `--sises`; did you mean `--sizes`?"},
        {"echo \"--build 'make\" >varelim.options; varelim regress start",
         "varelim.options:1:9: this quote is not closed"},
        {"rm varelim.options; varelim regress start -v classic",
         "nothing that is measured comes from this repository"},
    };
    Text script = {0};
    for (size_t i = 0; i < LENGTH(cases); i++)
        text_format(&script, "{ %s; } 2>&1; echo \"exit $?\"; echo @\n", cases[i][0]);
    Ran ran = with_a_peer(text_string(&script));
    const char *next = ran.out;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const char *end = strstr(next, "\n@\n");
        const char *said = string_copy(next, (size_t)(end - next));
        assert_contains(said, cases[i][1]);
        assert_contains(said, "exit 2");
        next = end + 1;
    }
}

// Too few rounds judge no time, but the results show whose rules ran.
static const char RULE_FILES[] = IN_A_FOLDER
    "git init -q; mkdir sets; echo 'include c2' >sets/base.rules\n"
    "echo 'include \"sets/base.rules\"' >mine.rules; git add .; git commit -qm one\n"
    "gate() { varelim regress HEAD -v $1 --baseline $1 -p fib-omega --sizes 5 --rounds 1"
    " --metric time --gate code-size; }\n";

Test(regress, an_included_file_is_that_of_each_side_through_a_rename) {
    Ran ran =
        shell("%smv mine.rules ours.rules; echo 'include c1' >sets/base.rules; gate ours.rules",
              RULE_FILES);
    assert_exit(ran, 1);
    assert_contains(ran.err, "ours.rules is taken to be mine.rules of");
    assert_contains(ran.out, "entered more: B +");
}

Test(regress, a_new_rule_file_alone_gets_no_verdict) {
    Ran ran = shell("%secho 'include c1' >new.rules; gate new.rules", RULE_FILES);
    assert_exit(ran, 2);
    assert_contains(ran.err, "it has no new.rules");
}

// The tree's Makefile builds this varelim by linking to it.
Test(regress, make_regress_sees_a_change_to_a_rule_file) {
    Ran ran = shell(
        IN_A_FOLDER
        "export BUILT=$(command -v varelim); git init -q; echo build >.gitignore\n"
        "mkdir scripts; cp \"$SOURCE\"/scripts/{regress,setup,gate/gate.mk} scripts\n"
        "printf 'BUILD = build\\nall:\\n\\tmkdir -p build; ln -sf \"$$BUILT\" build\\n"
        "include scripts/gate.mk\\n' >Makefile\n"
        "for set in c2 c1; do echo include $set >mine.rules; git add .; git commit -qm $set; done\n"
        "make regress BASE=HEAD~1 METRICS=instructions "
        "REGRESS_FLAGS='-v mine.rules --baseline mine -p fib-omega --sizes 10'\n"
        "varelim compare build/regress/instructions.json >&2; echo \"compare exits $?\"\n"
        "cat build/regress/summary.md");
    assert_contains(ran.err, "Error 1");
    assert_contains(ran.out, "compare exits 1");
    assert_contains(ran.out, "**1 regression** (1 cell judged).\n\nWhat changed for mine");
}

Test(regress, a_peer_whose_work_varies_gets_no_verdict_by_instructions) {
    Ran ran = with_a_peer("echo 'echo \"echo >>n; while read -r line; do for i in 1 2 3 4 5 6 7 8 "
                          "9; do :; done; done <n\n"
                          "  echo 89; echo 1000\" >built.sh' >make.sh; save 100 varying\n"
                          "varelim regress HEAD --metric instructions");
    assert_exit(ran, 2);
    assert_contains(ran.out, "no steady count");
}
