#include "core/system/paths.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/limits.h"
#include "core/support/text.h"

const char *path_executable(void) {
    static char path[PATH_MAX];
    if (path[0] == '\0' && readlink("/proc/self/exe", path, sizeof path - 1) < 0)
        fail(STATUS_INPUT, "cannot find the running executable: %s", strerror(errno));
    return path;
}

const char *path_counting_executable(void) {
    const char *directory = path_directory(path_executable());
    const char *beside = string_format("%s/varelim-counting", directory);
    if (path_exists(beside))
        return beside;
    return string_format("%s/libexec/varelim/varelim-counting", path_directory(directory));
}

// The tree that `note` names. scripts/note-source-tree writes one beside an executable that is
// built outside its tree.
static const char *noted_tree(const char *note) {
    static char tree[PATH_MAX];
    FILE *file = fopen(note, "r");
    if (!file)
        fail(STATUS_INPUT, "cannot read %s: %s", note, strerror(errno));
    size_t length = fread(tree, 1, sizeof tree, file);
    fclose(file);
    tree[length > 0 ? length - 1 : 0] = '\0'; // in place of the newline
    if (!path_exists(string_format("%s/variants/rules", tree)))
        fail(STATUS_INPUT, "the source tree that %s names is gone: build again", note);
    return tree;
}

// The noted tree, or else the nearest folder above the executable that is a source tree or holds an
// installation.
static const char *find_root(void) {
    const char *directory = path_directory(path_executable());
    const char *note = string_format("%s/source-tree", directory);
    if (path_exists(note))
        return noted_tree(note);
    for (const char *above = directory;; above = path_directory(above)) {
        if (path_exists(string_format("%s/variants/rules", above)))
            return above;
        if (path_exists(string_format("%s/share/varelim/variants/rules", above)))
            return string_format("%s/share/varelim", above);
        if (string_equal(above, "/"))
            fail(STATUS_INPUT, "no source tree or share/varelim above %s: run `make install`",
                 path_executable());
    }
}

const char *path_shipped(const char *relative) {
    static const char *root;
    if (!root)
        root = find_root();
    return string_format("%s/%s", root, relative);
}

const char *path_cache(void) {
    const char *cache = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (cache && cache[0] == '/')
        return string_format("%s/varelim", cache);
    return home && home[0] == '/' ? string_format("%s/.cache/varelim", home) : NULL;
}

const char *path_temporary(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

const char *path_absolute(const char *path) {
    char folder[PATH_MAX];
    if (*path == '/' || !getcwd(folder, sizeof folder))
        return path;
    return string_format("%s/%s", folder, path);
}

const char *path_directory(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    return slash == path ? "/" : string_copy(path, (size_t)(slash - path));
}

const char *path_stem(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    return string_copy(base, dot && dot != base ? (size_t)(dot - base) : strlen(base));
}

bool path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

static int compare_strings(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

Strings path_list(const char *directory, const char *suffix) {
    Strings stems = {0};
    DIR *listing = opendir(directory);
    if (!listing)
        return stems;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (entry->d_name[0] != '.' && string_ends_with(entry->d_name, suffix))
            vector_push(&stems, string_copy(entry->d_name, strlen(entry->d_name) - strlen(suffix)));
    closedir(listing);
    if (stems.count > 0)
        qsort(stems.items, stems.count, sizeof *stems.items, compare_strings);
    return stems;
}

void path_make_directories(const char *directory) {
    struct stat status;
    if (stat(directory, &status) == 0) {
        if (!S_ISDIR(status.st_mode))
            fail(STATUS_INPUT, "cannot use %s as a folder: it is a file", directory);
        return;
    }
    const char *parent = path_directory(directory);
    if (!string_equal(parent, directory))
        path_make_directories(parent);
    if (mkdir(directory, 0777) != 0 && errno != EEXIST)
        fail(STATUS_INPUT, "cannot create the folder %s: %s", directory, strerror(errno));
}
