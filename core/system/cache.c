#include "core/system/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "core/base/limits.h"
#include "core/support/hash.h"
#include "core/support/text.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "core/system/process.h"

// A library's seal follows its last byte, where the loader does not look. A folder's is a hidden
// file, which path_list leaves out.
enum { SEAL_BYTES = 16 };

static const char *seal_holder(const char *path) {
    return file_is_folder(path) ? file_beside(path, ".seal") : path;
}

// Reads the first `length` bytes of the holder, in pieces, so that a sample's heap does not grow.
static const char *seal_of(const char *path, const char *entry, FILE *holder, off_t length) {
    const char *name = path_stem(entry);
    uint64_t hash = hash_bytes(HASH_START, name, strlen(name));
    char chunk[1 << 14];
    for (size_t left = (size_t)length, count = 1; left > 0 && count > 0; left -= count) {
        count = fread(chunk, 1, left < sizeof chunk ? left : sizeof chunk, holder);
        hash = hash_bytes(hash, chunk, count);
    }
    Strings files = path_list(path, "");
    for (size_t i = 0; i < files.count; i++) {
        const char *file = files.items[i];
        const char *line = string_format("%s %s\n", file, file_hash(file_beside(path, file)));
        hash = hash_bytes(hash, line, strlen(line));
    }
    return string_format("%016" PRIx64, hash);
}

static off_t size_of(FILE *file) {
    struct stat status;
    return fstat(fileno(file), &status) == 0 ? status.st_size : 0;
}

bool cache_seal(const char *draft, const char *entry) {
    FILE *holder = fopen(seal_holder(draft), "a+e");
    if (!holder)
        return false;
    const char *seal = seal_of(draft, entry, holder, size_of(holder));
    bool written = fseek(holder, 0, SEEK_END) == 0 && fputs(seal, holder) >= 0;
    return fclose(holder) == 0 && written;
}

bool cache_is_intact(const char *entry) {
    FILE *holder = fopen(seal_holder(entry), "re");
    if (!holder)
        return false;
    off_t length = size_of(holder) - SEAL_BYTES;
    const char *expected = length < 0 ? NULL : seal_of(entry, entry, holder, length);
    char found[SEAL_BYTES];
    bool intact = expected && fread(found, SEAL_BYTES, 1, holder) == 1 &&
                  memcmp(found, expected, SEAL_BYTES) == 0;
    fclose(holder);
    return intact;
}

static void make_folder(void *folder) {
    path_make_directories(folder);
}

const char *cache_folder(const char *name) {
    char *folder = path_cache() ? string_format("%s/%s", path_cache(), name) : NULL;
    bool is_made = folder && attempt(make_folder, folder).status == STATUS_OK;
    return is_made && access(folder, W_OK) == 0 ? folder : NULL;
}

static void remove_folder(const char *folder) {
    process_run(&(Launch){WORDS("rm", "-rf", "--", folder)});
}

// Another process may have filled the entry meanwhile. A damaged one changes places with the draft.
static void install(const char *draft, const char *entry) {
    bool sealed = cache_seal(draft, entry);
    if (sealed && rename(draft, entry) == 0)
        return;
    if (sealed && !cache_is_intact(entry) &&
        renameat2(AT_FDCWD, draft, AT_FDCWD, entry, RENAME_EXCHANGE) != 0) {
        remove_folder(entry);
        rename(draft, entry);
    }
    remove_folder(draft);
    if (!cache_is_intact(entry))
        fail(STATUS_INPUT, "cannot write %s: make room, or remove it (XDG_CACHE_HOME moves it)",
             entry);
}

typedef struct {
    CacheFiller *fill;
    const char *draft;
    void *data;
} Filling;

static void fill_draft(void *data) {
    const Filling *filling = data;
    filling->fill(filling->draft, filling->data);
}

void cache_fill(const char *entry, CacheFiller *fill, void *data) {
    limits_hold();
    bool intact = cache_is_intact(entry);
    limits_release();
    if (intact)
        return;
    char *draft = string_format("%s-XXXXXX", entry);
    if (!mkdtemp(draft))
        fail(STATUS_INPUT, "cannot compile in %s: %m", path_directory(entry));
    Outcome outcome = attempt(fill_draft, &(Filling){fill, draft, data});
    if (outcome.status != STATUS_OK) {
        remove_folder(draft);
        fail_with(&outcome);
    }
    limits_hold();
    install(draft, entry);
    limits_release();
}

// A folder that does not exist yet will be on the file system of the nearest that does.
static bool is_noexec(const char *folder) {
    struct statvfs disk;
    if (statvfs(folder, &disk) == 0)
        return disk.f_flag & ST_NOEXEC;
    const char *parent = path_directory(folder);
    return errno == ENOENT && !string_equal(parent, folder) && is_noexec(parent);
}

static const char *noexec(const char *role, const char *folder, const char *variable) {
    if (!folder || !is_noexec(folder))
        return NULL;
    return string_format("the %s %s is mounted noexec, so no compiled code can run from it (%s "
                         "moves it)",
                         role, folder, variable);
}

const char *cache_noexec(void) {
    return noexec("cache", path_cache(), "XDG_CACHE_HOME");
}

const char *temporary_noexec(void) {
    return noexec("temporary folder", path_temporary(), "TMPDIR");
}

bool cache_takes_code(void) {
    static bool said;
    const char *problem = cache_noexec();
    if (!problem)
        return true;
    if (temporary_noexec())
        fail(STATUS_INPUT, "%s, and %s", problem, temporary_noexec());
    limits_hold();
    if (!said)
        fprintf(stderr, "varelim: warning: %s; each run compiles anew\n", problem);
    said = true;
    limits_release();
    return false;
}
