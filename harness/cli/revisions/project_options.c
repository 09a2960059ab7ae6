#include "harness/cli/revisions/project_options.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/embed/extension.h"
#include "core/registry.h"
#include "core/system/cache.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/cli/revisions/options_file.h"
#include "harness/measure/progress.h"

// A hook or a Makefile sets these for the user's tree, and they must not reach another's build.
static const char *const inherited[] = {"GIT_DIR",    "GIT_WORK_TREE", "GIT_INDEX_FILE",
                                        "GIT_PREFIX", "MAKEFLAGS",     "MAKELEVEL"};

static bool is_among(const char *name, const char *names) {
    Strings list = strings_split(names, ' ');
    return strings_find(&list, name) >= 0;
}

static const char *from_top(const char *here, const char *option, const char *value) {
    if (is_among(option, "keep store output"))
        return file_beside(here, value);
    if (!is_among(option, "variants baseline programs peers suite"))
        return value;
    Strings items = strings_split(value, path_exists(value) ? '\0' : ',');
    for (size_t i = 0; i < items.count; i++) {
        const char *item = items.items[i];
        if (variant_is_file(item) ||
            (!is_among(option, "variants baseline") && path_exists(item) && !file_is_folder(item)))
            items.items[i] = file_beside(here, item);
    }
    return strings_join(&items, ",");
}

static bool takes(const Command *command, const char *name) {
    Options options = command_options(command);
    for (size_t i = 0; i < options.count; i++)
        if (string_equal(options.items[i]->name, name))
            return true;
    return false;
}

const Repository *project_enter(Arguments *arguments) {
    for (size_t i = 0; i < LENGTH(inherited); i++)
        unsetenv(inherited[i]);
    const Repository *repository = git_open(".");
    if (string_equal(git_output(repository, (Launch){WORDS("rev-parse", "--is-inside-work-tree")}),
                     "false"))
        fail(STATUS_INPUT, "this needs a work tree, which says what to measure: run it in a clone");
    char folder[PATH_MAX];
    if (!getcwd(folder, sizeof folder))
        fail(STATUS_INPUT, "cannot find the working directory: %s", strerror(errno));
    const char *here = string_equal(folder, repository->top) ? "." : string_format("%s", folder);
    for (size_t i = 0; i < arguments->options.count; i++)
        arguments->values.items[i] =
            from_top(here, arguments->options.items[i]->name, arguments->values.items[i]);
    for (size_t i = 0; i < arguments->operands.count; i++)
        if (string_ends_with(arguments->operands.items[i], ".json"))
            arguments->operands.items[i] = from_top(here, "suite", arguments->operands.items[i]);
    if (chdir(repository->top) != 0)
        fail(STATUS_INPUT, "cannot enter %s: %s", repository->top, strerror(errno));
    Arguments given = *arguments;
    Arguments filed = options_file_read(".");
    for (size_t i = 0; i < filed.options.count; i++) {
        const char *name = filed.options.items[i]->name;
        if (takes(given.command, name) && !option_given(&given, name) &&
            !string_equal(name, "build")) {
            vector_push(&arguments->options, filed.options.items[i]);
            vector_push(&arguments->values, filed.values.items[i]);
        }
    }
    return repository;
}

typedef struct {
    const char *folder;
    const char *command;
} Lookup;

static void look_up_build(void *data) {
    Lookup *lookup = data;
    Arguments filed = options_file_read(lookup->folder);
    lookup->command = option_text(&filed, "build", NULL);
}

// A change of the command is part of a commit. One that has none is built as the work tree is.
static const char *build_command(const Project *project, const char *tree) {
    const char *const folders[] = {tree, project->repository->top};
    Lookup lookup = {.command = project->given_build};
    for (size_t i = 0; i < LENGTH(folders) && !lookup.command; i++) {
        lookup.folder = folders[i];
        attempt(look_up_build, &lookup);
    }
    return lookup.command;
}

static void require_callgrind(void *unused) {
    (void)unused;
    sampler_require_callgrind();
}

static Strings wanted_metrics(const Arguments *arguments, const Suite *suite) {
    Strings given = option_list(arguments, "metric");
    Strings metrics = {0};
    for (size_t i = 0; i < given.count; i++)
        strings_add_once(&metrics, given.items[i]);
    if (metrics.count == 0 && suite->settings.metric == METRIC_INSTRUCTIONS)
        vector_push(&metrics, "instructions");
    if (strings_find(&metrics, "instructions") >= 0)
        sampler_require_callgrind();
    if (metrics.count > 0)
        return metrics;
    Outcome outcome = attempt(require_callgrind, NULL);
    if (outcome.status == STATUS_OK)
        return WORDS("instructions", "time");
    progress_line("Only time is measured, since %s", outcome.message);
    return WORDS("time");
}

// In place of those of the default suite, which no commit of the user's changes.
static Strings users_variants(const Project *project, const PlanOptions *options) {
    Strings names = WORDS(options->baseline ? options->baseline : "classic");
    for (size_t i = 0; i < project->peer_files.count; i++) {
        Peers peers = peers_from_source(project->peer_files.items[i]);
        for (size_t j = 0; j < peers.count; j++)
            vector_push(&names, peers.items[j]->name);
    }
    return names;
}

static void keep_trees_in(Project *project, const char *folder) {
    if (!path_exists(folder)) {
        path_make_directories(folder);
        file_replace(file_beside(folder, ".gitignore"), "*\n");
    }
    file_reserve(file_beside(folder, "tree-old")); // until this process ends
    project->keep = folder;
}

Project *project_of(const Repository *repository, const Arguments *arguments, size_t operands,
                    bool interleaved) {
    bench_clean_environment();
    PlanOptions options = bench_plan_options(arguments);
    const char *named = arguments->operands.count > operands
                            ? arguments->operands.items[operands]
                            : option_text(arguments, "suite", NULL);
    Suite *suite = bench_suite(named, "ci", &options);
    if (extensions_loaded().count > 0)
        fail(STATUS_INPUT,
             "a file to load would be the work tree's for every revision, so a change "
             "to it could not be seen: build a peer from it instead");
    Project *project =
        NEW(Project, repository, .executable = option_text(arguments, "executable", NULL),
            .is_built = option_given(arguments, "built"), .build_command = build_command,
            .given_build = option_text(arguments, "build", NULL));
    if (suite->peers)
        vector_push(&project->peer_files, source_read(file_beside(suite->folder, suite->peers)));
    for (size_t i = 0; i < options.peer_files.count; i++)
        vector_push(&project->peer_files, source_read(options.peer_files.items[i]));
    if (project->executable &&
        (!project_path(project, project->executable) || !build_command(project, repository->top)))
        fail_usage(arguments,
                   "--executable needs a path in the repository, and --build to make it");
    if (project->executable)
        project->executable = project_path(project, project->executable);
    if (!named && !project->executable && options.variants.count == 0)
        options.variants = users_variants(project, &options);
    if ((project->peer_files.count > 0 || project->executable) && temporary_noexec())
        fail(STATUS_INPUT, "%s", temporary_noexec());
    Strings metrics = wanted_metrics(arguments, suite);
    for (size_t i = 0; i < metrics.count; i++)
        vector_push(&project->settings,
                    bench_settings(arguments, suite->settings, metric_named(metrics.items[i]),
                                   interleaved));
    suite->settings = bench_settings(arguments, suite->settings, METRIC_TIME, interleaved);
    project->plan = plan_make(suite, &options);
    if (project_subjects(project).count == 0)
        fail_usage(arguments,
                   "nothing that is measured comes from this repository: name a rule file in it "
                   "with -v, or your peers with --peers, here or in " OPTIONS_FILE);
    if (option_given(arguments, "keep"))
        keep_trees_in(project, option_text(arguments, "keep", NULL));
    return project;
}
