#include "harness/plan/programs.h"

#include <string.h>
#include <sys/stat.h>

#include "core/base/limits.h"
#include "core/support/suggest.h"
#include "core/support/text.h"
#include "core/system/cache.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "core/system/process.h"

enum { FETCH_SECONDS = 900 };

const char *program_path_shipped(const char *name) {
    return path_shipped(string_format("programs/%s.lam", name));
}

const char *program_path(const char *name_or_path) {
    struct stat status;
    bool is_file = stat(name_or_path, &status) == 0 && !S_ISDIR(status.st_mode);
    if (is_file || string_equal(name_or_path, "-"))
        return name_or_path;
    const char *folder = path_directory(name_or_path);
    Strings beside = path_list(folder, ".lam");
    Strings known = path_list(path_shipped("programs"), ".lam");
    if (strings_find(&known, name_or_path) >= 0)
        return program_path_shipped(name_or_path);
    if (path_exists(name_or_path))
        return name_or_path; // reading it says why it is no program
    const char *prefix = strchr(name_or_path, '/') ? string_format("%s/", folder) : "";
    for (size_t i = 0; i < beside.count; i++)
        vector_push(&known, string_format("%s%s.lam", prefix, beside.items[i]));
    fail(STATUS_INPUT, "no file or shipped program is named `%s`%s", name_or_path,
         suggest(name_or_path, &known));
}

static const char *fetched_folder(const Suite *suite) {
    static const Suite *fetched;
    const char *folder =
        file_beside(cache_folder("suites") ?: process_scratch_folder(), suite->name);
    if (fetched == suite)
        return folder;
    const char *script = file_beside(suite->folder, suite->fetch);
    Finished finished = process_run(&(Launch){
        WORDS("bash", "--", script, folder), .seconds = FETCH_SECONDS,
        .notice = string_format("Still getting the programs of the suite %s.", suite->name)});
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "cannot get the programs of the suite `%s`: %s %s", suite->name, script,
             process_describe(&finished));
    fetched = suite;
    return folder;
}

const char *program_path_in_suite(const Suite *suite, const char *program) {
    if (suite->fetch)
        return file_beside(fetched_folder(suite), program);
    const char *beside = file_beside(suite->folder, program);
    if ((path_exists(beside) && !file_is_folder(beside)) || strchr(program, '/') ||
        string_ends_with(program, ".lam") || dialect_of_path(program) != DIALECT_VARELIM)
        return beside;
    Strings shipped = path_list(path_shipped("programs"), ".lam");
    if (strings_find(&shipped, program) < 0)
        fail(STATUS_INPUT, "in the suite `%s`, no file or shipped program is named `%s`%s",
             suite->name, program, suggest(program, &shipped));
    return program_path_shipped(program);
}
