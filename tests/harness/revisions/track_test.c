#include "harness/results/results.h"
#include "tests/harness/revisions/fixture.h"

Test(track, it_measures_only_what_the_store_lacks_and_keeps_a_damaged_file) {
    Ran ran = with_a_peer(
        "save broken b; save 120 c; track() { varelim track --store ../store \"$@\"; }\n"
        "track b..; track; track\n"
        "file=$(echo ../store/\"$(git rev-parse c)\"-*); truncate -s 50 $file\n"
        "track --last 1; cat $file.damaged-* | wc -c; cp $file ../c.json");
    cr_assert_str_eq(ran.out,
                     "Measured 1 commit; the store already had 0.\n"
                     "Measured 1 commit; the store already had 1.\n"
                     "1 commit could not be measured; --retry tries again.\n"
                     "Measured 0 commits; the store already had 2.\n"
                     "1 commit could not be measured; --retry tries again.\n"
                     "Measured 1 commit; the store already had 0.\n50\n",
                     "%s", ran.err);
    const Results *results = results_read(string_format("%s/c.json", scratch_folder()));
    cr_assert_str_eq(results->revision.message, "c");
    cr_assert_eq(results->cells.items[0]->samples_ns.items[0], 120e6);
}

// The first job waits in its first build until the second has ended, and is then killed.
Test(track, two_jobs_share_the_work_and_a_third_finishes_it) {
    Ran ran =
        with_a_peer(AWAIT "save 100 b; save 100 c; export MARK=$PWD/../mark\n"
                          "varelim track --store ../store --build 'touch \"$MARK\"; sleep 60' &\n"
                          "await test -e ../mark; varelim track --store ../store\n"
                          "kill $!; wait; varelim track --store ../store; ls ../store | wc -l");
    cr_assert_str_eq(ran.out,
                     "Measured 2 commits; the store already had 0.\nAnother job took 1 commit.\n"
                     "Measured 1 commit; the store already had 2.\n3\n",
                     "%s", ran.err);
}

Test(track, a_full_disk_is_not_held_against_a_commit) {
    Ran ran = with_a_peer("varelim track --store ../store --build 'LC_ALL=C cat cost >/dev/full'\n"
                          "echo $?; ls ../store; varelim track --store ../store");
    cr_assert_str_eq(ran.out, "2\nMeasured 1 commit; the store already had 0.\n", "%s", ran.err);
    assert_contains(ran.err, "the disk is full");
}

Test(track, a_shallow_clone_is_measured_as_far_as_it_goes) {
    Ran ran = with_a_peer("save 100 b; git clone -q --depth 1 \"file://$PWD\" ../cut; cd ../cut\n"
                          "varelim track --store ../store --build 'git log >&2 && sh make.sh'");
    cr_assert_str_eq(ran.out, "Measured 1 commit; the store already had 0.\n", "%s", ran.err);
    assert_contains(ran.err, "this clone is shallow");
}

Test(track, a_merge_keeps_what_its_branch_accepts_and_a_machine_its_name) {
    Ran ran = with_a_peer("git checkout -qb side; save 130 slower 'Accept-slowdown: mine 30%'\n"
                          "git checkout -q main; git merge -q --no-ff side -m merge\n"
                          "varelim track start.. --store ../store --machine hosted\n"
                          "cp ../store/*.json ../merge.json");
    assert_exit(ran, 0);
    const Results *results = results_read(string_format("%s/merge.json", scratch_folder()));
    cr_assert_str_eq(results->revision.message, "merge\nAccept-slowdown: mine 30%");
    cr_assert_str_eq(results->machine.name, "hosted");
}
