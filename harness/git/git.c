#include "harness/git/git.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/base/heap.h"
#include "core/base/limits.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "core/support/text.h"

// The messages of so many commits fit what is kept of a process's output.
enum { COMMITS_AT_ONCE = 1000 };

Finished git_try(const Repository *repository, Launch launch) {
    Strings words = WORDS("git", "--no-optional-locks");
    for (size_t i = 0; i < launch.words.count; i++)
        vector_push(&words, launch.words.items[i]);
    launch.words = words;
    launch.directory = repository->top;
    return process_run(&launch);
}

static const char *without_line_end(const char *text) {
    return string_copy(text, strlen(text) - string_ends_with(text, "\n"));
}

const char *git_output(const Repository *repository, Launch launch) {
    Finished finished = git_try(repository, launch);
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "git %s", process_describe(&finished));
    return without_line_end(finished.out);
}

static Strings lines_of(const Repository *repository, Launch launch) {
    const char *output = git_output(repository, launch);
    return *output ? strings_split(output, '\n') : (Strings){0};
}

static const Repository *locate(const char *folder, Finished *asked) {
    Repository *repository = NEW(Repository, folder);
    *asked =
        git_try(repository,
                (Launch){WORDS("rev-parse", "--is-shallow-repository", "--is-inside-work-tree")});
    if (!process_succeeded(asked))
        return NULL;
    repository->shallow = string_starts_with(asked->out, "true");
    const char *top =
        string_ends_with(asked->out, "true\n") ? "--show-toplevel" : "--absolute-git-dir";
    repository->top = git_output(repository, (Launch){WORDS("rev-parse", top)});
    return repository;
}

const Repository *git_find(const char *folder) {
    Finished asked;
    return locate(folder, &asked);
}

const Repository *git_open(const char *folder) {
    Finished asked;
    const Repository *repository = locate(folder, &asked);
    if (asked.ending == PROCESS_NOT_STARTED)
        fail(STATUS_INPUT, "this needs the package git: `git` %s", process_describe(&asked));
    if (!repository)
        fail(STATUS_INPUT, "this needs a git repository, and git finds none that it can read: %s",
             without_line_end(asked.err));
    return repository;
}

static const char *date_of(const char *committer) {
    const char *mail_end = strrchr(committer, '>');
    time_t seconds = mail_end ? strtoll(mail_end + 1, NULL, 10) : 0;
    struct tm parts;
    char date[64] = "";
    if (gmtime_r(&seconds, &parts))
        strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return string_format("%s", date);
}

// Reads one commit of the raw format, in which each line of the message is indented.
static const Commit *read_commit(const Strings *lines, size_t *next) {
    static const char indent[] = "    ";
    Commit *commit = NEW(Commit, .date = "");
    Strings headers = strings_split(lines->items[(*next)++], ' '); // "commit", its id, its parents
    commit->id = headers.items[1];
    for (size_t i = 2; i < headers.count; i++)
        vector_push(&commit->parents, headers.items[i]);
    Strings message = {0};
    for (; *next < lines->count && !string_starts_with(lines->items[*next], "commit "); ++*next) {
        const char *line = lines->items[*next];
        if (string_starts_with(line, "committer "))
            commit->date = date_of(line);
        else if (string_starts_with(line, indent))
            vector_push(&message, string_format("%s", line + strlen(indent)));
    }
    commit->subject = message.count > 0 ? message.items[0] : "";
    commit->message = strings_join(&message, "\n");
    return commit;
}

static void add_commits(const Repository *repository, const Strings *names, Commits *commits) {
    Text asked = {0};
    for (size_t i = 0; i < names->count; i++) // a name must not become two lines
        text_format(&asked, "%s^{commit}\n",
                    strpbrk(names->items[i], "\r\n") ? "" : names->items[i]);
    Strings ids = lines_of(repository, (Launch){WORDS("cat-file", "--batch-check=%(objectname)"),
                                                text_string(&asked)});
    Text known = {0};
    for (size_t i = 0; i < ids.count; i++)
        if (!strchr(ids.items[i], ' ')) // else it is "NAME missing"
            text_format(&known, "%s\n", ids.items[i]);
    Strings lines = {0};
    if (known.length > 0)
        lines = lines_of(repository, (Launch){WORDS("rev-list", "--no-walk", "--parents",
                                                    "--pretty=raw", "--encoding=UTF-8", "--stdin"),
                                              text_string(&known)});
    Map by_id = {0};
    for (size_t next = 0; next < lines.count;) {
        const Commit *commit = read_commit(&lines, &next);
        map_put(&by_id, name_of(commit->id), (intptr_t)commit);
    }
    for (size_t i = 0; i < ids.count; i++)
        vector_push(commits, (const Commit *)map_get(&by_id, name_of(ids.items[i])));
}

Commits git_commits(const Repository *repository, const Strings *names) {
    Commits commits = {0};
    for (size_t done = 0; done < names->count; done += COMMITS_AT_ONCE) {
        size_t left = names->count - done;
        add_commits(
            repository,
            &(Strings){names->items + done, left < COMMITS_AT_ONCE ? left : COMMITS_AT_ONCE},
            &commits);
    }
    return commits;
}

const Commit *git_lookup(const Repository *repository, const char *name) {
    Strings names = WORDS(name);
    Commits commits = git_commits(repository, &names);
    return commits.count > 0 ? commits.items[0] : NULL;
}

// `origin` comes first.
static Strings remotes(const Repository *repository) {
    Strings names = WORDS("origin");
    Strings branches =
        lines_of(repository,
                 (Launch){WORDS("for-each-ref", "--format=%(refname:lstrip=2)", "refs/remotes")});
    for (size_t i = 0; i < branches.count; i++)
        strings_add_once(&names, string_copy(branches.items[i], strcspn(branches.items[i], "/")));
    return names;
}

const Commit *git_commit(const Repository *repository, const char *name) {
    Finished parsed = git_try(
        repository, (Launch){WORDS("rev-parse", "--quiet", "--verify", "--end-of-options", name)});
    const Commit *commit =
        process_succeeded(&parsed) ? git_lookup(repository, without_line_end(parsed.out)) : NULL;
    if (commit)
        return commit;
    Strings owners = remotes(repository);
    for (size_t i = 0; i < owners.count; i++) {
        commit = git_lookup(repository, string_format("refs/remotes/%s/%s", owners.items[i], name));
        if (commit) {
            fprintf(stderr, "There is no `%s` here, so %s/%s is used.\n", name, owners.items[i],
                    name);
            return commit;
        }
    }
    if (string_equal(name, "HEAD"))
        fail(STATUS_INPUT, "this repository has no commit yet");
    fail(STATUS_INPUT, "git knows no revision `%s`%s", name,
         repository->shallow ? ". This clone is shallow: `git fetch --unshallow origin "
                               "'+refs/heads/*:refs/remotes/origin/*'` gets the rest"
                             : "");
}

static Strings walk(const Repository *repository, Strings words, const char *tip,
                    const char *known) {
    vector_push(&words, "--end-of-options");
    vector_push(&words, tip);
    if (known)
        vector_push(&words, string_format("^%s", known));
    vector_push(&words, "--");
    return lines_of(repository, (Launch){words});
}

Strings git_first_parents(const Repository *repository, const char *tip, const char *known) {
    return walk(repository, WORDS("rev-list", "--first-parent", "--reverse"), tip, known);
}

Strings git_commits_between(const Repository *repository, const char *known, const char *tip) {
    return walk(repository, WORDS("rev-list"), tip, known);
}

const char *git_short(const char *id) {
    return string_format("%.12s", id);
}
