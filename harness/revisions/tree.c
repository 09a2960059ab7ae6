#include "harness/revisions/tree.h"

#include <string.h>
#include <sys/stat.h>

#include "core/base/limits.h"
#include "core/support/text.h"
#include "core/system/files.h"
#include "core/system/paths.h"

enum { FILES_AT_ONCE = 200 };

static void run(const Launch *launch) {
    Finished finished = process_run(launch);
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "%s %s", launch->words.items[0], process_describe(&finished));
}

void tree_remove(const char *folder) {
    run(&(Launch){WORDS("rm", "-rf", "--", folder)});
}

// What git lists with -z, which alone leaves every name as it is.
static Strings entries(const Repository *repository, Strings words) {
    Finished finished = git_try(repository, (Launch){words});
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "git %s", process_describe(&finished));
    Strings list = {0};
    for (size_t at = 0; finished.out[at]; at += strlen(finished.out + at) + 1)
        vector_push(&list, string_format("%s", finished.out + at));
    return list;
}

Strings tree_files(const Repository *repository, const char *commit) {
    return entries(repository, WORDS("ls-tree", "-r", "-z", "--name-only", commit));
}

static const char *git_path(const Repository *repository, const char *name) {
    return file_beside(repository->top,
                       git_output(repository, (Launch){WORDS("rev-parse", "--git-path", name)}));
}

static void make_repository(const Repository *repository, const char *commit, const char *folder) {
    const char *tags = git_output(
        repository,
        (Launch){WORDS("for-each-ref", "--format=%(objectname) %(refname)", "refs/tags")});
    const char *format =
        git_output(repository, (Launch){WORDS("rev-parse", "--show-object-format")});
    const char *const files[][2] = {
        {"HEAD", commit},
        {"objects/info/alternates", git_path(repository, "objects")},
        {"config", string_format("[core]\nrepositoryformatversion = 1\n"
                                 "[extensions]\nobjectformat = %s",
                                 format)},
        {"packed-refs", tags},
    };
    path_make_directories(string_format("%s/.git/objects/info", folder));
    path_make_directories(string_format("%s/.git/refs", folder));
    for (size_t i = 0; i < LENGTH(files); i++)
        file_replace(string_format("%s/.git/%s", folder, files[i][0]),
                     *files[i][1] ? string_format("%s\n", files[i][1]) : "");
    if (repository->shallow)
        file_replace(string_format("%s/.git/shallow", folder),
                     file_bytes(git_path(repository, "shallow"), NULL));
}

// In the user's repository, which may have filters or fetch what a partial clone lacks, but with
// the tree's index and none of the settings that would leave files out, change them or run a hook.
static void read_tree(const Repository *repository, const char *commit, const char *folder,
                      bool writes_files) {
    Strings words =
        WORDS("-c", "core.sparseCheckout=false", "-c", "index.sparse=false", "-c",
              "core.autocrlf=false", "-c", "core.eol=lf", "-c", "core.symlinks=true", "-c",
              "core.splitIndex=false", "-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null",
              string_format("--work-tree=%s", folder), "read-tree", "--no-recurse-submodules",
              "--reset", writes_files ? "-u" : "-i", commit);
    git_output(repository,
               (Launch){words, .environment =
                                   WORDS(string_format("GIT_INDEX_FILE=%s/.git/index", folder))});
}

// The repository at `path` in the work tree, or NULL if there is none with a commit.
static const Repository *nested(const Repository *repository, const char *path) {
    const char *folder = file_beside(repository->top, path);
    const Repository *inner =
        path_exists(string_format("%s/.git", folder)) ? git_find(folder) : NULL;
    return inner && git_lookup(inner, "HEAD") ? inner : NULL;
}

void tree_check_out(const Repository *repository, const char *commit, const char *folder) {
    static const char link[] = "160000 commit ";
    make_repository(repository, commit, folder);
    read_tree(repository, commit, folder, true);
    if (!path_exists(string_format("%s/.gitmodules", folder)))
        return;
    Strings listed = entries(repository, WORDS("ls-tree", "-r", "-z", commit));
    for (size_t i = 0; i < listed.count; i++) {
        if (!string_starts_with(listed.items[i], link))
            continue;
        const char *id = listed.items[i] + strlen(link);
        const char *path = string_format("%s", id + strcspn(id, "\t") + 1);
        const Repository *module = nested(repository, path);
        const Commit *wanted =
            module ? git_lookup(module, string_copy(id, strcspn(id, "\t"))) : NULL;
        if (wanted)
            tree_check_out(module, wanted->id, file_beside(folder, path));
        else // a kept tree may hold another of its commits
            tree_remove(file_beside(folder, path));
    }
}

void tree_copy_work(const Repository *repository, const char *folder) {
    const char *head = git_commit(repository, "HEAD")->id;
    make_repository(repository, head, folder);
    read_tree(repository, head, folder, false);
    Strings paths = entries(repository, WORDS("ls-files", "-z", "--deduplicate", "--cached",
                                              "--others", "--exclude-standard"));
    for (size_t next = 0; next < paths.count;) {
        Strings words = WORDS("cp", "-P", "--parents", "-t", folder, "--");
        size_t before = words.count;
        for (; next < paths.count && words.count < FILES_AT_ONCE; next++) {
            const char *path = paths.items[next];
            struct stat status;
            if (lstat(file_beside(repository->top, path), &status) != 0)
                continue; // deleted
            const Repository *module = S_ISDIR(status.st_mode) ? nested(repository, path) : NULL;
            if (module)
                tree_copy_work(module, file_beside(folder, path));
            else if (!S_ISDIR(status.st_mode))
                vector_push(&words, path);
        }
        if (words.count > before)
            run(&(Launch){words, .directory = repository->top});
    }
}

bool tree_is_dirty(const Repository *repository) {
    return *git_output(repository,
                       (Launch){WORDS("status", "--porcelain", "--untracked-files=normal",
                                      "--ignore-submodules=none")});
}
