#include "harness/emit/toolchain.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/limits.h"
#include "core/system/cache.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "core/system/process.h"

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

static void run_compiler(const Language *language, const char *source, const char *probe) {
    const char *folder = path_directory(source);
    if (language->probe)
        file_replace(file_beside(folder, "probe.c"), probe);
    Launch launch = {language->compile(), .directory = folder, .seconds = limits_seconds_left(),
                     .environment = WORDS(HOST_LOCALE)};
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
} Compilation;

static void compile(const char *folder, void *data) {
    const Compilation *compilation = data;
    const char *path = file_beside(folder, compilation->language->source_file);
    file_replace(path, compilation->source);
    run_compiler(compilation->language, path, compilation->probe);
}

static const char *folder_of_entries(const Language *language) {
    const char *cache = !language->is_native || cache_takes_code() ? cache_folder("hosts") : NULL;
    if (!cache && language->is_native && temporary_noexec())
        fail(STATUS_INPUT, "the cache cannot be written, and %s", temporary_noexec());
    return cache ? cache : process_scratch_folder();
}

const char *toolchain_build(const Language *language, const char *source) {
    if (toolchain_absence(language))
        fail(STATUS_INPUT, "%s", toolchain_absence(language));
    const char *probe = language->probe ? language_fixed_part(language, language->probe) : "";
    Strings command = language->compile();
    const char *key = string_format("%s %s %s %s", compiler_identity(language),
                                    strings_join(&command, " "), probe, source);
    const char *entry = string_format("%s/%s-%s", folder_of_entries(language), language->name,
                                      content_hash(key, strlen(key)));
    cache_fill(entry, compile, &(Compilation){language, source, probe});
    return entry;
}
