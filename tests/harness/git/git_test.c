#include "harness/git/git.h"
#include "tests/support/support.h"

// main: a, b, and a merge of `side`, which has s. The settings would change what `git log` prints.
static const char HISTORY[] =
    "set -e; git init -q -b main .; git config user.name A; git config user.email a@example.com\n"
    "export GIT_COMMITTER_DATE='2020-02-03T04:05:06+01:00'\n"
    "save() { git commit -q --allow-empty \"$@\"; }\n"
    "save -m a; git branch side; save -m 'b: λ' -m 'commit 0' -m 'committer x> 1'\n"
    "git checkout -q side; save -m s; git checkout -q main; git merge -q --no-ff -m m side\n"
    "git config i18n.logOutputEncoding UTF-16; git config log.showSignature true\n"
    "git config color.ui always; git config format.pretty oneline; git config core.abbrev 5\n"
    "git update-ref refs/remotes/origin/far side";

static void read_history(void *unused) {
    (void)unused;
    const Repository *repository = git_open(scratch_folder());
    Strings ids = git_first_parents(repository, "main", NULL);
    cr_assert_eq(ids.count, 3);
    cr_assert_eq(git_commits_between(repository, ids.items[0], "main").count, 3);
    Strings names = WORDS(git_short(ids.items[1]), "absent", "main", "main\nmain", ids.items[1]);
    Commits commits = git_commits(repository, &names);
    cr_assert_eq(commits.count, 5);
    cr_assert_str_eq(commits.items[0]->subject, "b: λ");
    cr_assert_str_eq(commits.items[0]->message, "b: λ\n\ncommit 0\n\ncommitter x> 1");
    cr_assert_str_eq(commits.items[0]->date, "2020-02-03T03:05:06Z");
    cr_assert_null(commits.items[1]);
    cr_assert_eq(commits.items[2]->parents.count, 2);
    cr_assert_str_eq(commits.items[2]->parents.items[0], ids.items[1]);
    cr_assert_null(commits.items[3]);
    cr_assert_str_eq(commits.items[4]->id, ids.items[1]);
    cr_assert_str_eq(git_commit(repository, "far")->subject, "s");
}

Test(git, commits_are_read_alike_whatever_the_settings) {
    Ran ran = shell("%s", HISTORY);
    assert_exit(ran, 0);
    succeed(read_history, NULL);
}
