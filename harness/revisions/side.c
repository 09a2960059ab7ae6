#include "harness/revisions/side.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/registry.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/measure/progress.h"
#include "harness/revisions/tree.h"

// So that a build which hangs costs `track` one commit.
enum { BUILD_SECONDS = 3600 };

static const char *folder_of(const Project *project, Place place, bool may_be_kept) {
    const char *parent = may_be_kept && project->keep ? project->keep : process_scratch_folder();
    char resolved[PATH_MAX];
    path_make_directories(parent);
    if (!realpath(parent, resolved))
        fail(STATUS_INPUT, "cannot use the folder %s: %s", parent, strerror(errno));
    // Of one length, so that neither side has more on its stack.
    return string_format("%s/%s", resolved, place == PLACE_OLD ? "tree-old" : "tree-new");
}

// A full disk says nothing of a commit, and must not be recorded against it.
static void require_space(const char *complaint) {
    if (strstr(complaint, strerror(ENOSPC)) || strstr(complaint, strerror(EDQUOT)))
        fail(STATUS_INPUT, "the disk is full: %s", complaint);
}

static void give_up(Side *side, const char *reason) {
    require_space(reason);
    side->revision.failure = without_folders(reason);
}

// Returns whether the build came to an end of its own.
static bool build(Side *side, const char *command) {
    progress_line("Building %s", side->label);
    Finished finished = process_run(
        &(Launch){WORDS("sh", "-c", command), .directory = side->tree, .seconds = BUILD_SECONDS});
    if (!process_succeeded(&finished)) {
        if (strstr(finished.err, strerror(ENOSPC)))
            require_space(string_format("the build says `%s`", strerror(ENOSPC)));
        give_up(side,
                string_format("it does not build: `%s` %s", command, process_describe(&finished)));
    }
    return finished.ending == PROCESS_EXITED;
}

static const char *in_tree(const Side *side, const char *path) {
    const char *relative = project_path(side->project, path);
    return relative ? file_beside(side->tree, relative) : path;
}

static size_t count_shared_lines(const char *left_path, const char *right_path) {
    Strings left = strings_split(file_bytes(left_path, NULL), '\n');
    Strings right = strings_split(file_bytes(right_path, NULL), '\n');
    size_t shared = 0;
    for (size_t i = 0; i < left.count; i++)
        shared += *left.items[i] && strings_find(&right, left.items[i]) >= 0;
    return shared;
}

// Of the commit's rule files that the work tree no longer has: the only one, or the one most like
// `path`. Git's own search for renames sees neither a plain `mv` nor a short file that changed.
static const char *former_name(const Side *side, const char *path) {
    Strings files = tree_files(side->project->repository, side->commit->id);
    const char *likest = NULL;
    size_t most = 0;
    size_t candidates = 0;
    for (size_t i = 0; i < files.count; i++) {
        const char *file = files.items[i];
        if (!variant_is_file(file) || path_exists(file))
            continue;
        size_t likeness = count_shared_lines(file_beside(side->tree, file), path) +
                          string_equal(path_stem(file), path_stem(path));
        if (candidates++ == 0 || likeness > most) {
            likest = file;
            most = likeness;
        }
    }
    return candidates == 1 || most > 0 ? likest : NULL;
}

static void open_variant(Side *side, Contender *contender) {
    const char *file = project_rule_file(side->project, contender);
    if (file && !path_exists(file_beside(side->tree, file))) {
        const char *former = former_name(side, file);
        if (!former)
            fail(STATUS_INPUT, "it has no %s", file);
        vector_push(&side->notes, string_format("%s is taken to be %s of %s, renamed.", file,
                                                former, side->label));
        file = former;
    }
    if (file)
        contender->specification = string_format("%s%s", file_beside(side->tree, file),
                                                 modifiers_of(contender->specification));
    Reply reply = sampler_open(side->executable, contender->specification);
    if (reply.status == STATUS_INPUT) // a crash is to be seen in the cells
        fail(STATUS_INPUT, "%s", reply.message);
    bool has_same_rules =
        contender->hash
            ? reply.variant_hash && string_equal(reply.variant_hash, contender->hash)
            : string_equal(side->executable->build.id, side->project->plan->roster.own->build.id);
    if (!has_same_rules)
        contender->soundness = NULL; // the proof was of the work tree's
    contender->hash = reply.variant_hash;
}

// A word that names a file of the work tree by its whole path would give both sides that file.
static void redirect(const Side *side, Strings *words) {
    for (size_t i = 0; i < words->count; i++)
        if (words->items[i][0] == '/')
            words->items[i] = in_tree(side, words->items[i]);
}

// A commit from before the peer was declared is built and run as the work tree declares.
static void open_peer(Side *side, Contender *contender) {
    const Project *project = side->project;
    const Source *file = project_peer_file(project, contender->name);
    const char *own = in_tree(side, file->name);
    Peer *peer = path_exists(own) ? peer_in(source_read(own), contender->name) : NULL;
    peer = contender->peer = peer ? peer : peer_in(file, contender->name);
    if (peer->source && !string_starts_with(peer->source, string_format("%s/", side->tree)))
        peer->source = in_tree(side, peer->source);
    if (peer->source && !path_exists(peer->source))
        fail(STATUS_INPUT, "it has no %s", without_folders(peer->source));
    redirect(side, &peer->build);
    redirect(side, &peer->command);
    redirect(side, &peer->version);
    peer->directory = side->tree;
    Reply built = peer_prepare(peer);
    if (built.status != STATUS_OK)
        fail(STATUS_INPUT, "the peer `%s` does not build: %s", peer->name, built.message);
    const char *program = peer->command.items[0];
    if (strchr(program, '/') && !strchr(program, '{') &&
        !path_exists(file_beside(side->tree, program)))
        fail(STATUS_INPUT, "it has no %s (--build gives the command that makes one)", program);
    // Without a hash, a new source or version is a change to judge. With one that stays the same,
    // the source still is, but the version is that of an installed interpreter.
    bool is_installed = peer->build.count == 0 && !strpbrk(program, "/{") &&
                        !project->build_command(project, side->tree);
    contender->hash = is_installed ? content_hash(peer->name, strlen(peer->name)) : NULL;
}

typedef struct {
    Side *side;
    Contender *contender;
} Opening;

static void open_contender(void *data) {
    const Opening *opening = data;
    (opening->contender->peer ? open_peer : open_variant)(opening->side, opening->contender);
}

// With `needs_all`, one that does not open is the side's failure.
static void open_contenders(Side *side, bool needs_all) {
    const Contenders *planned = &side->project->plan->roster.contenders;
    const char *obstacle = NULL;
    bool has_one = false;
    for (size_t i = 0; i < planned->count; i++) {
        Contender *contender = NEW(Contender, 0);
        *contender = *planned->items[i];
        bool owned = project_owns(side->project, contender);
        Outcome outcome =
            owned ? attempt(open_contender, &(Opening){side, contender}) : (Outcome){0};
        if (outcome.status == STATUS_OK) {
            map_put(&side->contenders, planned->items[i], (intptr_t)contender);
            has_one |= owned;
            continue;
        }
        require_space(outcome.message);
        obstacle = without_folders(outcome.message);
        vector_push(&side->notes, string_format("%s is not measured in %s: %s", contender->name,
                                                side->label, obstacle));
    }
    if (obstacle && (needs_all || !has_one))
        give_up(side, obstacle);
}

static void open_own_executable(void *data) {
    Side *side = data;
    const char *path = file_beside(side->tree, side->project->executable);
    Executable *executable = NEW(Executable, 0);
    *executable = *executable_open(path);
    // Those of the commit that was built at this path before.
    tree_remove(path_directory(executable_layout_path(executable, 0)));
    side->executable = executable;
}

static Side *open_side(Side *side, bool is_work_tree) {
    const Project *project = side->project;
    if (side->revision.failure)
        return side;
    if (project->executable && !(is_work_tree && project->is_built)) {
        Outcome outcome = attempt(open_own_executable, side);
        if (outcome.status != STATUS_OK) {
            give_up(side, outcome.message);
            return side;
        }
    } else {
        Executable *running = NEW(Executable, 0); // its address tells the sides apart
        *running = *project->plan->roster.own;
        side->executable = running;
    }
    open_contenders(side, is_work_tree);
    return side;
}

// A merge stands for the commits that it brings in, whose trailers a store would otherwise lose.
static const char *message_with_merged(const Repository *repository, const Commit *commit) {
    static const char key[] = "Accept-slowdown";
    if (commit->parents.count < 2)
        return commit->message;
    Strings ids = git_commits_between(repository, commit->parents.items[0], commit->id);
    Commits merged = git_commits(repository, &ids);
    Strings kept = strings_split(commit->message, '\n');
    for (size_t i = 0; i < merged.count; i++) {
        Strings lines = strings_split(merged.items[i]->message, '\n');
        for (size_t j = 0; j < lines.count; j++)
            if (strncasecmp(lines.items[j], key, strlen(key)) == 0)
                strings_add_once(&kept, lines.items[j]);
    }
    return strings_join(&kept, "\n");
}

static Side *new_side(const Project *project, const Commit *commit, const char *label) {
    return NEW(Side, project, commit, label,
               {commit->id, commit->parents.count > 0 ? commit->parents.items[0] : NULL,
                commit->date, message_with_merged(project->repository, commit)});
}

// A kept tree is used again only if its last checkout and build came to an end: a compiler that was
// killed may have left half a file that looks new.
Side *side_of_commit(const Project *project, const Commit *commit, Place place) {
    Side *side = new_side(project, commit, git_short(commit->id));
    side->tree = folder_of(project, place, true);
    const char *whole = string_format("%s/.git/varelim-whole", side->tree);
    if (unlink(whole) != 0)
        tree_remove(side->tree);
    tree_check_out(project->repository, commit->id, side->tree);
    const char *command = project->build_command(project, side->tree);
    if ((!command || build(side, command)) && project->keep)
        file_replace(whole, "");
    return open_side(side, false);
}

Side *side_of_work_tree(const Project *project) {
    const Repository *repository = project->repository;
    Side *side = new_side(project, git_commit(repository, "HEAD"), "the work tree");
    if (tree_is_dirty(repository))
        side->revision.commit = string_format("%s-dirty", side->commit->id);
    side->tree = repository->top;
    const char *command = project->is_built ? NULL : project->build_command(project, side->tree);
    if (command) {
        side->tree = folder_of(project, PLACE_NEW, false);
        tree_copy_work(repository, side->tree);
        build(side, command);
    }
    if (open_side(side, true)->revision.failure)
        fail(STATUS_INPUT, "the work tree cannot be measured: %s", side->revision.failure);
    return side;
}

Contender *side_contender(const Side *side, const Contender *planned) {
    return (Contender *)map_get(&side->contenders, planned);
}
