#include <limits.h>
#include <string.h>

#include "harness/cli/revisions/project_options.h"
#include "harness/measure/progress.h"
#include "harness/revisions/store.h"

static const char *id_of(const Repository *repository, const char *name) {
    return git_commit(repository, *name ? name : "HEAD")->id;
}

// OLD..NEW or NEW, as git reads them, along first parents.
static Strings commits_in(const Repository *repository, const Arguments *arguments) {
    const char *range = arguments->operands.count > 0 ? arguments->operands.items[0] : "HEAD";
    if (strstr(range, "..."))
        fail_usage(arguments, "a RANGE is OLD..NEW or NEW, not `%s`", range);
    const char *dots = strstr(range, "..");
    const char *known = dots ? id_of(repository, string_copy(range, (size_t)(dots - range))) : NULL;
    Strings commits =
        git_first_parents(repository, id_of(repository, dots ? dots + 2 : range), known);
    size_t last = (size_t)option_integer(arguments, "last", 1, INT_MAX, INT_MAX);
    if (commits.count >= last) {
        memmove(commits.items, commits.items + commits.count - last, last * sizeof *commits.items);
        commits.count = last;
    } else if (commits.count == 0)
        progress_line("The range %s has no commit.", range);
    else if (repository->shallow && git_commit(repository, commits.items[0])->parents.count == 0)
        progress_line(
            "warning: this clone is shallow, and ends at %s: `git fetch --unshallow` gets "
            "the commits before it",
            git_short(commits.items[0]));
    return commits;
}

static int run_track(const Arguments *given) {
    require_operands(given, 0, 2);
    Arguments arguments = *given;
    const Repository *repository = project_enter(&arguments);
    const char *store = option_text(&arguments, "store", "");
    if (!*store)
        fail_usage(&arguments, "`track` needs --store DIR, the folder for the results");
    Strings commits = commits_in(repository, &arguments);
    return store_track(project_of(repository, &arguments, 1, false), store, &commits,
                       option_given(&arguments, "retry"));
}

static const Command track = {
    .name = "track",
    .rank = 74,
    .operands = "[RANGE [SUITE]]",
    .summary = "measure the commits that a store of results lacks",
    .description =
        "RANGE is OLD..NEW, or NEW and all before it (default HEAD), by first parents.\n"
        "It goes on where it was stopped, and jobs may share a store.\n" PROJECT_DESCRIPTION,
    .options =
        (const Option[]){
            {"store", 0, "DIR", "the folder of results files, which `history` reads"},
            {"last", 0, "N", "only the newest N commits of the range"},
            {"retry", 0, NULL, "try again the commits that did not build"},
            PROJECT_OPTIONS,
            {0},
        },
    .example = "varelim track --last 20 --store results -v mine.rules --metric instructions",
    .run = run_track,
};
REGISTER_COMMAND(track)
