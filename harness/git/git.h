// Reading a git repository. Only plumbing is used, so no setting of the user's changes what is
// read, and nothing in the repository is written.
#pragma once

#include "core/system/process.h"

typedef struct {
    const char *top; // the root of the work tree, or the folder of a bare repository
    bool shallow;
} Repository;

typedef struct {
    const char *id;      // in full
    Strings parents;     // none for a root, nor at the edge of a shallow clone
    const char *date;    // of committing: ISO 8601, UTC
    const char *subject; // the first line of the message
    const char *message; // in UTF-8, if the commit is of the encoding that it declares
} Commit;

typedef VECTOR(const Commit *) Commits;

// The repository that holds `folder`. Without one, or without git, the first gives NULL and the
// second fails with the reason.
const Repository *git_find(const char *folder);
const Repository *git_open(const char *folder);

// The commit of each name, such as an abbreviated id, or NULL for one that git does not know.
// It takes a few processes, however many the names are.
Commits git_commits(const Repository *repository, const Strings *names);
const Commit *git_lookup(const Repository *repository, const char *name);

// The commit that a user names. A branch that only a remote has is that remote's, which is said on
// standard error. An unknown name fails with the way to get it.
const Commit *git_commit(const Repository *repository, const char *name);

// The ids of `tip` and its first parents, oldest first, but for those that `known` (or NULL)
// reaches.
Strings git_first_parents(const Repository *repository, const char *tip, const char *known);

// The ids of all commits that `tip` reaches and `known` does not, merged ones too.
Strings git_commits_between(const Repository *repository, const char *known, const char *tip);

// The first 12 digits.
const char *git_short(const char *id);

// Runs git at the top of the repository with the launch's words. The second gives its output less
// the last line end, or fails with the reason.
Finished git_try(const Repository *repository, Launch launch);
const char *git_output(const Repository *repository, Launch launch);
