#include "core/system/relink.h"

#include <link.h>
#include <unistd.h>

#include "core/base/limits.h"
#include "core/support/text.h"
#include "core/system/build_info.h"
#include "core/system/files.h"
#include "core/system/layout.h"
#include "core/system/native.h"
#include "core/system/paths.h"
#include "core/system/process.h"

// All the objects of this executable, as one. scripts/carry-object defines them, and only there.
extern const char carried_object[] __attribute__((weak));
extern const char carried_object_end[] __attribute__((weak));

// By the paths that they were loaded from, so that an installation needs no -dev package of theirs.
static int add_library(struct dl_phdr_info *library, size_t size, void *words) {
    (void)size;
    if (library->dlpi_name[0] == '/')
        vector_push((Strings *)words, library->dlpi_name);
    return 0;
}

static Finished link_object(const char *object, const char *path, const char *linker) {
    Strings words = native_compiler(string_format("%s %s", linker, build_info.link_flags));
    Strings more = WORDS("-rdynamic", "-o", path, object);
    for (size_t i = 0; i < more.count; i++)
        vector_push(&words, more.items[i]);
    dl_iterate_phdr(add_library, &words);
    return process_run(&(Launch){words});
}

void relink_executable(uint64_t seed, const char *path) {
    if (!carried_object)
        fail(STATUS_INPUT, "this executable does not carry its object code");
    const char *object = string_format("%s.o", path);
    layout_write_object(carried_object, (size_t)(carried_object_end - carried_object), seed,
                        object);
    Finished finished = link_object(object, path, "-fuse-ld=gold"); // in a third of the time
    if (!process_succeeded(&finished))
        finished = link_object(object, path, "");
    unlink(object);
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "the C compiler %s", process_describe(&finished));
    file_replace(string_format("%s/source-tree", path_directory(path)),
                 string_format("%s\n", path_shipped("")));
}
