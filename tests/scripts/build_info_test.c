#include "tests/support/support.h"

// Runs `command` in a clone with one commit, where `info` prints what a build would record.
static Ran in_a_clone(const char *command) {
    scratch_file("tree/variants/one.c", "");
    scratch_file("tree/.gitignore", "ignored.*\n");
    return shell("cd tree; mkdir scripts; cp \"$SOURCE/scripts/regress\" scripts\n"
                 "git init -q; git add .; git -c user.name=a -c user.email=a@b commit -qm one\n"
                 "info() { \"$SOURCE/scripts/build-info\" 1 cc -O2; }\n%s",
                 command);
}

Test(build_info, a_source_that_git_does_not_track_makes_the_build_dirty) {
    Ran ran =
        in_a_clone("mkdir -p variants/rules core\n"
                   "for file in notes.txt mine.rules variants/rules/new.rules core/new.c "
                   "variants/ignored.c; do touch $file; info | grep -c dirty; rm $file; done");
    cr_assert_str_eq(ran.out, "0\n0\n1\n1\n1\n", "%s", ran.err);
}

Test(build_info, a_checkout_of_another_user_has_its_commit) {
    Ran ran = in_a_clone("head=$(git rev-parse --short=12 HEAD)\n"
                         "export GIT_TEST_ASSUME_DIFFERENT_OWNER=1\n"
                         "info | grep -c \"$head\"; METRICS=time scripts/regress HEAD");
    cr_assert(string_starts_with(ran.out, "1\n"), "%s", ran.err);
    assert_contains(ran.err, "Building the work tree");
}

// The commit has a signature, and the program that checks it has something to say.
Test(build_info, no_setting_of_git_changes_what_is_recorded) {
    Ran ran = in_a_clone(
        "git cat-file commit HEAD | sed '/^committer/a gpgsig -----BEGIN PGP SIGNATURE-----\\n x' "
        "|\n"
        "  git hash-object -t commit -w --stdin | xargs git update-ref HEAD\n"
        "printf '#!/bin/sh\\necho \"Good signature\" >&2' >../gpg; chmod +x ../gpg\n"
        "plain=$(info); git config gpg.program \"$PWD/../gpg\"\n"
        "for setting in log.showSignature=true i18n.logOutputEncoding=UTF-16 status.branch=true "
        "color.ui=always core.abbrev=20; do git config \"${setting%=*}\" \"${setting#*=}\"; done\n"
        "git show -s --encoding=UTF-8 | grep -c 'Good signature'; diff <(info) - <<<\"$plain\"");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "1\n");
}

Test(build_info, a_clone_that_git_cannot_read_is_named_as_that) {
    Ran ran = in_a_clone("rm -rf .git; echo broken >.git; info; scripts/regress HEAD");
    assert_contains(ran.out, "\"unknown\"");
    assert_contains(ran.err, "results will not name the commit");
    assert_contains(ran.err, "git cannot read this clone");
    assert_lacks(ran.err, "shallow");
}

Test(build_info, a_build_without_optimisation_says_what_it_loses) {
    const char *make = "make -n -C \"$SOURCE\" clean CFLAGS=";
    assert_contains(shell("%s'-O0 -g'", make).err, "a long loop may overflow the stack");
    assert_contains(shell("%s-O1", make).err, "a long loop may overflow the stack");
    assert_lacks(shell("%s-g3", make).err, "overflow");
}
