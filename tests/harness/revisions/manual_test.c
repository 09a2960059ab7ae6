// The commands of docs/your-repository.md and the workflow of docs/ci.md, as they are written.
#include "tests/harness/revisions/fixture.h"

#define RECIPES "\"$SOURCE\"/scripts/recipes"

static Ran follow_the_page(const char *first_block) {
    Ran ran =
        shell(IN_A_FOLDER "varelim() { command varelim \"$@\"; echo \"$1 exits $?\"; }\n"
                          "for text in '%s' 'varelim track'; do\n"
                          "  eval \"$(" RECIPES "/extract \"$text\" your-repository.md)\"; done\n"
                          "grep -c Simplify ../page/index.html >/dev/null && echo on the page",
              first_block);
    const char *rest = ran.out;
    static const char *const steps[] = {
        "regress exits 1", "Measured 3 commits",          "track exits 0",  "Simplify",
        "history exits 1", "first slow commit: Simplify", "bisect exits 0", "on the page"};
    for (size_t i = 0; i < LENGTH(steps); i++)
        cr_assert((rest = strstr(rest, steps[i])), "no `%s` in:\n%s%s", steps[i], ran.out, ran.err);
    return ran;
}

Test(your_repository, the_page_leads_from_a_rule_file_to_the_commit) {
    Ran ran = follow_the_page("include c2");
    assert_contains(ran.out, "  entered more: B +71,067; C +33,443; S +29,263; I +16,724\n");
    assert_contains(ran.out, "  rules that no longer fire: ");
    assert_contains(ran.out, "  more instructions in: ");
}

Test(your_repository, the_page_leads_from_a_peer_in_c_to_the_commit) {
    assert_contains(follow_the_page("mine.c").out, "  more instructions in: fib +");
}

// `job EVENT REF` checks out as GitHub does: one commit, and no branch. What it installs is this
// build, through a repository whose `make install` links to it.
static const char JOBS[] =
    "git init -q --bare ../origin; git remote add origin ../origin; top=$(dirname \"$PWD\")\n"
    "mkdir -p ../tool/scripts; (cd ../tool; cp \"$SOURCE/scripts/setup\" scripts; git init -q -b "
    "v1\n"
    "  printf 'install:\\n\\t@mkdir -p $(PREFIX)/bin; ln -s \"$$BUILT\" $(PREFIX)/bin\\n' "
    ">Makefile\n"
    "  git add .; git commit -qm tool)\n"
    "export BUILT=$(command -v varelim) VARELIM_URL=file://$top/tool VARELIM_TAG=v1\n"
    "job() { (export RUNNER_TEMP=$(mktemp -d); cd \"$(mktemp -d)\"; git init -q\n"
    "  git remote add origin \"file://$top/origin\"; git fetch -q --depth 1 origin \"$2\"\n"
    "  git checkout -q --detach FETCH_HEAD\n"
    "  " RECIPES "/extract 'name: performance' | PATH=${PATH#*:} " RECIPES "/run-steps $1 >&2\n"
    "  echo \"$1 $?\"; grep -sc '+40.0%' \"$RUNNER_TEMP/summary.md\"); }\n";

Test(your_repository, the_workflow_gates_a_merge_commit_and_tracks_main_into_a_branch) {
    Ran ran = with_a_peer(string_format(
        "%sfor name in a b; do save 100 $name; done; git push -q origin main; job push main\n"
        "git checkout -qb side; save 140 slower; git checkout -q main; git merge -q --no-ff side "
        "-m m\n"
        "git push -q origin HEAD:refs/pull/1/merge; job pull_request refs/pull/1/merge\n"
        "save 140 e; save 140 f; git push -q origin main; job push main\n"
        "git -C ../origin ls-tree -r --name-only performance | cut -d / -f 1 | uniq -c | xargs",
        JOBS));
    cr_assert_str_eq(ran.out, "push 0\npull_request 1\n1\npush 1\n1 docs 6 results\n", "%s%s",
                     ran.out, ran.err);
}
