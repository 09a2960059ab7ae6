#include "core/system/native.h"

#include <assert.h>
#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "core/base/counts.h"
#include "core/support/hash.h"
#include "core/support/source.h"
#include "core/system/build_info.h"
#include "core/system/cache.h"
#include "core/system/files.h"
#include "core/system/layout.h"
#include "core/system/paths.h"
#include "core/system/process.h"

typedef struct {
    const char *text;
    Strings command;     // the compiler and its flags
    const char *problem; // why there is no library
    bool final;          // another folder would not help
} Job;

static uint64_t layout; // 0: as the compiler lays it out
static bool has_compiled;

const NativeGuest *native_guest;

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

Strings native_compiler(const char *more) {
    const char *compiler = environment_or("CC", build_info.cc);
    Strings words = {0};
    if (strchr(compiler, '/') && path_exists(compiler)) // a path, perhaps with spaces
        vector_push(&words, compiler);
    else
        push_words(&words, compiler);
    push_words(&words, build_info.flags);
    push_words(&words, more);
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
    return string_format("%016" PRIx64, hash_compiler(hash, job->command.items[0]));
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

// With a margin, because a compiler that runs out of room removes what it had written.
static bool is_nearly_full(const char *folder) {
    enum { LEAST_BYTES = 64 << 20, LEAST_FILES = 16 };
    struct statvfs disk;
    return statvfs(folder, &disk) == 0 && (disk.f_bavail * disk.f_frsize < LEAST_BYTES ||
                                           (disk.f_files > 0 && disk.f_favail < LEAST_FILES));
}

static const char *describe_failure(const char *compiler, const Finished *finished) {
    if (finished->ending == PROCESS_NOT_STARTED)
        return string_format("cannot run the C compiler `%s`: %s; install one, or name it in the "
                             "variable CC",
                             compiler, strerror(finished->code));
    const char *said = string_format("%s%s", finished->out, finished->err);
    return string_format("the C compiler `%s` failed%s%s", compiler, *said ? ":\n" : "", said);
}

// The compiler keeps its temporary files in `folder`, so that none outlasts it.
static bool compile(Job *job, const char *folder, const char *library) {
    const char *source = string_format("%s/code.c", folder);
    if (!write_file(source, job->text)) {
        job->problem = string_format("cannot write %s: %s", source, strerror(errno));
        return false;
    }
    Strings words = {0};
    for (size_t i = 0; i < job->command.count; i++)
        vector_push(&words, job->command.items[i]);
    const char *files[] = {"-I", native_guest ? folder : path_shipped(""), "-o", library, source};
    for (size_t i = 0; i < LENGTH(files); i++)
        vector_push(&words, files[i]);

    has_compiled = true;
    Finished finished = process_run(&(Launch){
        words, .seconds = limits_seconds_left(),
        .environment = WORDS(string_format("TMPDIR=%s", folder)),
        .notice =
            native_guest
                ? NULL
                : string_format("varelim: still compiling %zu KB of generated C; the result is "
                                "kept for the next run",
                                strlen(job->text) >> 10)});
    if (process_succeeded(&finished))
        return true;
    job->problem = describe_failure(words.items[0], &finished);
    job->final = finished.ending != PROCESS_EXITED || !is_nearly_full(folder);
    return false;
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
        bool kept = entry && cache_seal(path, entry) && rename(path, entry) == 0;
        library = dlopen(kept ? entry : path, RTLD_NOW);
        if (!library)
            job->problem = string_format("cannot load compiled code: %s", dlerror());
    }
    remove_folder(folder);
    return library;
}

static void *load_through_cache(Job *job) {
    const char *folder = path_cache();
    if (!folder)
        return NULL;
    const char *entry = string_format("%s/%s.so", folder, entry_name(job));
    void *library = cache_is_intact(entry) ? dlopen(entry, RTLD_NOW) : NULL;
    if (library)
        return library;
    make_private_folders(folder);
    return build(job, folder, entry);
}

static void *build_for_this_run(Job *job) {
    const char *noexec = temporary_noexec();
    if (!noexec)
        return build(job, path_temporary(), NULL);
    job->problem = job->problem ? string_format("%s, and %s", job->problem, noexec) : noexec;
    return NULL;
}

// The text is compiled once for all layouts, and linked once for each. One process at a time uses
// the folder.
static void *load_in_layout(Job *job) {
    const char *folder = path_directory(path_executable());
    const char *stem = string_format("%s/%s", folder, entry_name(job));
    const char *path = string_format("%s-%" PRIu64 ".so", stem, layout);
    if (!path_exists(path)) {
        const char *object = string_format("%s.o", stem);
        Job compiling = {job->text, native_compiler("-g0 -c")};
        if (!path_exists(object) && !compile(&compiling, folder, object))
            fail(STATUS_INPUT, "%s", compiling.problem);
        size_t length;
        const char *bytes = file_bytes(object, &length);
        const char *ordered = string_format("%s-ordered.o", stem);
        layout_write_object(bytes, length, layout, ordered);
        Job linking = {"", native_compiler("-shared")};
        vector_push(&linking.command, ordered);
        if (!compile(&linking, folder, path))
            fail(STATUS_INPUT, "%s", linking.problem);
    }
    void *library = dlopen(path, RTLD_NOW);
    if (!library)
        fail(STATUS_INPUT, "cannot load compiled code: %s", dlerror());
    return library;
}

void native_choose_layout(uint64_t seed) {
    layout = seed;
}

bool native_has_compiled(void) {
    return has_compiled;
}

static const void *symbol_of(Job *job, const char *symbol, const char *origin) {
    bool cached = !layout && cache_takes_code();
    limits_hold();
    void *library = layout ? load_in_layout(job) : cached ? load_through_cache(job) : NULL;
    if (!library && !job->final)
        library = build_for_this_run(job);
    if (library && native_guest)
        native_guest->bind(library);
    const void *address = library ? dlsym(library, symbol) : NULL;
    limits_release();
    if (!library)
        fail(STATUS_INPUT, "%s", job->problem);
    if (!address)
        fail(STATUS_INPUT, "%s does not define `%s`", origin, symbol);
    return address;
}

const void *native_symbol(const char *text, const char *symbol) {
    // Debugging information would take a third of the time, for a source that is not kept.
    Job job = {native_guest ? native_guest->self_contained(text) : text,
               native_compiler(counts_enabled ? "-g0 -shared -DVARELIM_COUNTING" : "-g0 -shared")};
    if (native_guest)
        push_words(&job.command, native_guest->flags);
    return symbol_of(&job, symbol, "the compiled code");
}

// With -Bsymbolic a function of the file is its own, even if the executable has one of its name.
const void *native_user_symbol(const char *path, const char *hash, const char *symbol) {
    Job job = {string_format("// %s\n#include \"core/embed/varelim.h\"\n", hash),
               native_compiler("-shared -Wl,-Bsymbolic -Werror=implicit-function-declaration -I")};
    vector_push(&job.command, path_shipped("core/embed"));
    vector_push(&job.command, path);
    uint64_t seed = layout;
    layout = 0;
    const void *address = symbol_of(&job, symbol, path);
    layout = seed;
    return address;
}
