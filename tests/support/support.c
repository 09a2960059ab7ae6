#include "tests/support/support.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/runtime/primitives.h"

// Tests keep what they compile out of the user's cache.
__attribute__((constructor)) static void use_the_cache_of_the_build(void) {
    char *executable = realpath("/proc/self/exe", NULL);
    char *cache;
    if (executable && asprintf(&cache, "%s.cache", executable) > 0) {
        setenv("XDG_CACHE_HOME", cache, 1);
        free(cache);
    }
    free(executable);
}

typedef struct {
    const char *variant;
    const char *program;
    Text result;
} Job;

static void run_job(void *data) {
    Job *job = data;
    const Variant *variant = variant_open(job->variant);
    void *code = variant_load(variant, program_from_string(job->program));
    value_print(&job->result, variant_run(variant, code));
}

Evaluation evaluate(const char *variant, const char *program) {
    Job job = {variant, program};
    Text output = {0};
    Text *previous = output_redirect(&output);
    Outcome outcome = attempt(run_job, &job);
    output_redirect(previous);
    return (Evaluation){outcome.status, string_format("%s", outcome.message),
                        text_string(&job.result), text_string(&output)};
}

static void compile_job(void *data) {
    Job *job = data;
    const Variant *variant = variant_open(job->variant);
    variant_print(&job->result, variant, variant_load(variant, program_from_string(job->program)));
}

const char *compiled(const char *variant, const char *program) {
    Job job = {variant, program};
    succeed(compile_job, &job);
    return text_string(&job.result);
}

void succeed(void (*body)(void *), void *data) {
    Outcome outcome = attempt(body, data);
    cr_assert_eq(outcome.status, STATUS_OK, "%s", outcome.message);
}

static const char *scratch;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

static pid_t scratch_owner;

__attribute__((destructor)) static void remove_scratch(void) {
    if (scratch && getpid() == scratch_owner)
        nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_folder(void) {
    if (!scratch) {
        const char *parent = getenv("TMPDIR");
        scratch = mkdtemp(string_format("%s/varelim-test-XXXXXX", parent ? parent : "/tmp"));
        cr_assert_not_null(scratch);
        scratch_owner = getpid();
    }
    return scratch;
}

const char *scratch_file(const char *name, const char *contents) {
    const char *path = string_format("%s/%s", scratch_folder(), name);
    path_make_directories(path_directory(path));
    FILE *file = fopen(path, "w");
    cr_assert_not_null(file, "cannot write %s", path);
    fputs(contents, file);
    fclose(file);
    return path;
}

Ran shell(const char *pattern, ...) {
    Text script = {0};
    text_add(&script,
             "cd \"$1\"; export PATH=\"$2:$PATH\" SOURCE=\"$3\"; unset MAKEFLAGS MAKELEVEL\n");
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(&script, pattern, arguments);
    va_end(arguments);

    const char *out = scratch_file(".out", "");
    const char *err = scratch_file(".err", "");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out, O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err, O_WRONLY, 0);
    const char *words[] = {"bash",
                           "-c",
                           text_string(&script),
                           "bash",
                           scratch_folder(),
                           path_directory(path_executable()),
                           path_shipped("."),
                           NULL};
    pid_t child;
    int status = 0;
    cr_assert_eq(posix_spawnp(&child, "bash", &actions, NULL, (char **)words, environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    cr_assert_eq(waitpid(child, &status, 0), child);
    return (Ran){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                 source_read(out)->text, source_read(err)->text};
}

const char *shared_file(const char *relative) {
    const char *folder = getenv("VARELIM_SHARED");
    if (!folder || !*folder)
        cr_skip_test("VARELIM_SHARED does not name the folder that holds %s", relative);
    char path[PATH_MAX];
    cr_assert_not_null(realpath(string_format("%s/%s", folder, relative), path),
                       "VARELIM_SHARED is %s, which does not hold %s", folder, relative);
    return string_format("%s", path);
}
