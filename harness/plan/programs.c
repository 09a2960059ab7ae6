#include "harness/plan/programs.h"

#include <string.h>
#include <sys/stat.h>

#include "core/base/limits.h"
#include "core/support/suggest.h"
#include "core/support/text.h"
#include "core/system/paths.h"

const char *program_path(const char *name_or_path) {
    struct stat status;
    bool is_file = stat(name_or_path, &status) == 0 && !S_ISDIR(status.st_mode);
    if (is_file || string_equal(name_or_path, "-"))
        return name_or_path;
    const char *folder = path_directory(name_or_path);
    Strings beside = path_list(folder, ".lam");
    Strings known = path_list(path_shipped("programs"), ".lam");
    if (strings_find(&known, name_or_path) >= 0)
        return path_shipped(string_format("programs/%s.lam", name_or_path));
    if (path_exists(name_or_path))
        return name_or_path; // reading it says why it is no program
    const char *prefix = strchr(name_or_path, '/') ? string_format("%s/", folder) : "";
    for (size_t i = 0; i < beside.count; i++)
        vector_push(&known, string_format("%s%s.lam", prefix, beside.items[i]));
    fail(STATUS_INPUT, "no file or shipped program is named `%s`%s", name_or_path,
         suggest(name_or_path, &known));
}
