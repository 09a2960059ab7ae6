#include "harness/emit/toolchain.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/system/files.h"
#include "core/system/paths.h"
#include "core/system/process.h"
#include "harness/emit/emit.h"

// The size and date of the compiler's file, which stand for its version; NULL if there is none.
static const char *compiler_identity(const Language *language) {
    Strings folders = strings_split(getenv("PATH") ? getenv("PATH") : "/bin:/usr/bin", ':');
    for (size_t i = 0; i < folders.count; i++) {
        struct stat file;
        if (stat(file_beside(folders.items[i], language->compile().items[0]), &file) == 0)
            return string_format("%lld %lld", (long long)file.st_size, (long long)file.st_mtime);
    }
    return NULL;
}

const char *toolchain_absence(const Language *language) {
    if (compiler_identity(language))
        return NULL;
    return string_format("the host %s needs the package %s: there is no `%s`", language->name,
                         language->package, language->compile().items[0]);
}

static void make_cache(void *data) {
    const char *folder = path_cache() ? string_format("%s/hosts", path_cache()) : NULL;
    if (folder)
        path_make_directories(folder);
    if (folder && access(folder, W_OK) == 0)
        *(const char **)data = folder;
}

static void run_compiler(const Language *language, const char *source, const char *probe) {
    const char *folder = path_directory(source);
    if (language->probe)
        file_replace(file_beside(folder, "probe.c"), probe);
    Launch launch = {language->compile(), .directory = folder, .seconds = limits_seconds_left()};
    limits_hold();
    Finished finished = process_run(&launch);
    limits_release();
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "`%s` %s", launch.words.items[0], process_describe(&finished));
}

typedef struct {
    const Language *language;
    const char *source;
    const char *probe;
    const char *folder;
} Compilation;

static void compile(void *data) {
    const Compilation *compilation = data;
    const char *path = file_beside(compilation->folder, compilation->language->source_file);
    file_replace(path, compilation->source);
    run_compiler(compilation->language, path, compilation->probe);
}

// The folder gets its name in one step, so another process finds all of it or nothing.
const char *toolchain_build(const Language *language, const char *source) {
    if (toolchain_absence(language))
        fail(STATUS_INPUT, "%s", toolchain_absence(language));
    const char *probe = language->probe ? emission_fixed_part(language, language->probe) : "";
    Strings command = language->compile();
    const char *key = string_format("%s %s %s %s", compiler_identity(language),
                                    strings_join(&command, " "), probe, source);
    const char *cache = NULL;
    attempt(make_cache, &cache);
    const char *entry = string_format("%s/%s-%s", cache ? cache : process_scratch_folder(),
                                      language->name, content_hash(key, strlen(key)));
    if (path_exists(entry))
        return entry;
    char *folder = string_format("%s-XXXXXX", entry);
    if (!mkdtemp(folder))
        fail(STATUS_INPUT, "cannot compile in %s: %m", path_directory(entry));
    Outcome outcome = attempt(compile, &(Compilation){language, source, probe, folder});
    if (outcome.status != STATUS_OK || rename(folder, entry) != 0)
        process_run(&(Launch){WORDS("rm", "-rf", "--", folder)});
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
    return entry;
}
