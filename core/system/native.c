#include "core/system/native.h"

#include <assert.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/counts.h"
#include "core/support/hash.h"
#include "core/syntax/source.h"
#include "core/system/build_info.h"
#include "core/system/paths.h"

typedef struct {
    const char *text;
    Strings command;     // the compiler and its flags
    const char *problem; // why there is no library
    bool final;          // another folder would not help
} Job;

static const char *environment_or(const char *variable, const char *fallback) {
    const char *value = getenv(variable);
    return value && value[strspn(value, " ")] ? value : fallback;
}

static void push_words(Strings *words, const char *string) {
    Strings pieces = strings_split(string, ' ');
    for (size_t i = 0; i < pieces.count; i++)
        if (*pieces.items[i])
            vector_push(words, pieces.items[i]);
}

static Strings compiler_command(void) {
    const char *compiler = environment_or("CC", build_info.cc);
    Strings words = {0};
    if (strchr(compiler, '/') && path_exists(compiler)) // a path, perhaps with spaces
        vector_push(&words, compiler);
    else
        push_words(&words, compiler);
    push_words(&words, build_info.flags);
    push_words(&words, counts_enabled ? "-shared -DVARELIM_COUNTING" : "-shared");
    return words;
}

static uint64_t hash_string(uint64_t hash, const char *string) {
    return hash_bytes(hash, string, strlen(string) + 1);
}

// The size and date of the compiler's file stand for its version, which takes long to ask for.
static uint64_t hash_compiler(uint64_t hash, const char *program) {
    Strings folders = strings_split(environment_or("PATH", "/bin:/usr/bin"), ':');
    for (size_t i = 0; i < folders.count; i++) {
        const char *folder = folders.items[i];
        const char *path = strchr(program, '/') ? program : string_format("%s/%s", folder, program);
        struct stat file;
        if (stat(path, &file) == 0) {
            int64_t identity[] = {file.st_size, file.st_mtime};
            return hash_bytes(hash, identity, sizeof identity);
        }
    }
    return hash;
}

static uint64_t hash_with_headers(uint64_t hash, const char *text, Strings *seen) {
    static const char directive[] = "#include \"";
    hash = hash_string(hash, text);
    for (const char *at = text; (at = strstr(at, directive)); at++) {
        const char *start = at + strlen(directive);
        const char *header = string_copy(start, strcspn(start, "\"\n"));
        if ((at > text && at[-1] != '\n') || strings_find(seen, header) >= 0)
            continue;
        vector_push(seen, header);
        hash = hash_with_headers(hash, source_read(path_shipped(header))->text, seen);
    }
    return hash;
}

static const char *entry_name(const Job *job) {
    Strings seen = {0};
    uint64_t hash = hash_with_headers(HASH_START, job->text, &seen);
    hash = hash_string(hash, strings_join(&job->command, " "));
    assert(job->command.count > 0);
    return string_format("%016" PRIx64 ".so", hash_compiler(hash, job->command.items[0]));
}

// NULL if the user has none.
static const char *cache_folder(void) {
    const char *cache = environment_or("XDG_CACHE_HOME", "");
    const char *home = environment_or("HOME", "");
    if (cache[0] == '/')
        return string_format("%s/varelim", cache);
    return home[0] == '/' ? string_format("%s/.cache/varelim", home) : NULL;
}

static void make_private_folders(const char *folder) {
    if (mkdir(folder, 0700) != 0 && errno == ENOENT) {
        make_private_folders(path_directory(folder));
        mkdir(folder, 0700);
    }
}

static void remove_folder(const char *folder) {
    Strings files = path_list(folder, "");
    for (size_t i = 0; i < files.count; i++)
        unlink(string_format("%s/%s", folder, files.items[i]));
    rmdir(folder);
}

static bool write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    if (!file)
        return false;
    bool written = fputs(text, file) >= 0;
    return fclose(file) == 0 && written;
}

static bool time_limit_is_running(void) {
    struct itimerval timer;
    return getitimer(ITIMER_REAL, &timer) == 0 && timerisset(&timer.it_value);
}

// Returns an errno. The compiler keeps its temporary files in `folder`, so that none outlasts it.
static int spawn(pid_t *child, Strings words, const char *folder, int output, bool own_group) {
    Strings environment = {0};
    vector_push(&environment, string_format("TMPDIR=%s", folder));
    for (char **entry = environ; *entry; entry++)
        if (!string_starts_with(*entry, "TMPDIR="))
            vector_push(&environment, *entry);
    vector_push(&environment, NULL);
    vector_push(&words, NULL);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, own_group ? POSIX_SPAWN_SETPGROUP : 0);
    int error = posix_spawnp(child, words.items[0], &actions, &attributes, (char **)words.items,
                             (char **)environment.items);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

// Gathers what the child says, and returns whether it succeeded. If `timed`, the child leads a
// process group, which ends with the time limit.
static bool await(pid_t child, int input, bool timed, Text *said) {
    enum { POLL_MILLISECONDS = 20 };
    for (ssize_t length = 1; length != 0;) {
        if (timed && !time_limit_is_running()) {
            kill(-child, SIGKILL);
            break;
        }
        if (poll(&(struct pollfd){input, POLLIN}, 1, POLL_MILLISECONDS) <= 0)
            continue;
        char bytes[512];
        length = read(input, bytes, sizeof bytes);
        if (length > 0 && said->length < MESSAGE_BYTES)
            text_add_bytes(said, bytes, (size_t)length);
    }
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

static bool compile(Job *job, const char *folder, const char *library) {
    const char *source = string_format("%s/code.c", folder);
    int ends[2];
    if (!write_file(source, job->text) || pipe2(ends, O_CLOEXEC) != 0) {
        job->problem = string_format("cannot write %s: %s", source, strerror(errno));
        return false;
    }
    Strings words = {0};
    for (size_t i = 0; i < job->command.count; i++)
        vector_push(&words, job->command.items[i]);
    const char *files[] = {"-I", path_shipped(""), "-o", library, source};
    for (size_t i = 0; i < LENGTH(files); i++)
        vector_push(&words, files[i]);

    bool timed = time_limit_is_running();
    pid_t child;
    int error = spawn(&child, words, folder, ends[1], timed);
    close(ends[1]);
    Text said = {0};
    bool compiled = error == 0 && await(child, ends[0], timed, &said);
    close(ends[0]);
    const char *compiler = words.items[0];
    if (error)
        job->problem = string_format("cannot run the C compiler `%s`: %s; install one, or name it "
                                     "in the variable CC",
                                     compiler, strerror(error));
    else if (!compiled)
        job->problem = string_format("the C compiler `%s` failed%s%s", compiler,
                                     said.length ? ":\n" : "", text_string(&said));
    job->final = !compiled && !strstr(text_string(&said), strerror(ENOSPC));
    return compiled;
}

// Compiles in a new folder under `parent`. The library becomes `entry`, if that is not NULL, in one
// step, so another process finds all of it or nothing.
static void *build(Job *job, const char *parent, const char *entry) {
    char *folder = string_format("%s/varelim-XXXXXX", parent);
    if (!mkdtemp(folder)) {
        job->problem = string_format("cannot compile in %s: %s", parent, strerror(errno));
        return NULL;
    }
    const char *path = string_format("%s/code.so", folder);
    void *library = NULL;
    if (compile(job, folder, path)) {
        library = dlopen(entry && rename(path, entry) == 0 ? entry : path, RTLD_NOW);
        if (!library)
            job->problem = string_format("cannot load compiled code: %s", dlerror());
    }
    remove_folder(folder);
    return library;
}

static void *load_through_cache(Job *job) {
    const char *folder = cache_folder();
    if (!folder)
        return NULL;
    const char *entry = string_format("%s/%s", folder, entry_name(job));
    void *library = dlopen(entry, RTLD_NOW);
    if (library)
        return library;
    make_private_folders(folder);
    return build(job, folder, entry);
}

const void *native_symbol(const char *text, const char *symbol) {
    Job job = {.text = text, .command = compiler_command()};
    limits_hold();
    void *library = load_through_cache(&job);
    if (!library && !job.final)
        library = build(&job, environment_or("TMPDIR", "/tmp"), NULL);
    const void *address = library ? dlsym(library, symbol) : NULL;
    limits_release();
    if (!library)
        fail(STATUS_INPUT, "%s", job.problem);
    if (!address)
        fail(STATUS_INPUT, "the compiled code does not define `%s`", symbol);
    return address;
}
