#include "core/system/files.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/limits.h"
#include "core/support/hash.h"
#include "core/support/random.h"
#include "core/support/text.h"
#include "core/system/paths.h"

bool file_is_standard_output(const char *path) {
    return string_equal(path, "-") || string_equal(path, "/dev/stdout");
}

bool file_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

const char *file_beside(const char *folder, const char *path) {
    bool as_written = path[0] == '/' || string_equal(folder, ".");
    return as_written ? path : string_format("%s/%s", folder, path);
}

bool file_is_stream(const char *path) {
    struct stat status;
    return file_is_standard_output(path) ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

// Returns 0 or the error number, as the functions below do.
static int write_all(int file, const char *contents) {
    for (size_t left = strlen(contents); left > 0;) {
        ssize_t written = write(file, contents, left);
        if (written < 0 && errno != EINTR)
            return errno;
        if (written > 0) {
            contents += written;
            left -= (size_t)written;
        }
    }
    return fsync(file) != 0 && errno != EINVAL && errno != EROFS ? errno : 0;
}

static int write_and_close(int file, const char *contents) {
    if (file < 0)
        return errno;
    int error = write_all(file, contents);
    return close(file) != 0 && !error ? errno : error;
}

// Where the file system allows, the draft has no name until it is whole, so a kill leaves nothing.
static int write_draft(const char *draft, const char *contents) {
    int file = open(path_directory(draft), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (file >= 0) {
        bool linked = write_all(file, contents) == 0 &&
                      linkat(AT_FDCWD, string_format("/proc/self/fd/%d", file), AT_FDCWD, draft,
                             AT_SYMLINK_FOLLOW) == 0;
        close(file);
        if (linked)
            return 0;
    }
    return write_and_close(open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), contents);
}

static int replace_regular_file(const char *path, const char *contents) {
    char resolved[PATH_MAX];
    struct stat status;
    bool exists = realpath(path, resolved) && stat(resolved, &status) == 0;
    const char *target = exists ? resolved : path;
    if (exists && S_ISDIR(status.st_mode))
        return EISDIR;
    if (exists && access(target, W_OK) != 0)
        return errno;
    // The name tells apart writers on several machines that share the folder.
    const char *draft = string_format("%s/.varelim-%s-%d", path_directory(target),
                                      content_hash(target, strlen(target)), (int)getpid());
    unlink(draft);
    int error = write_draft(draft, contents);
    if (!error && exists)
        chmod(draft, status.st_mode & 0777);
    if (!error && rename(draft, target) != 0)
        error = errno;
    if (error)
        unlink(draft);
    return error;
}

void file_replace(const char *path, const char *contents) {
    if (file_is_standard_output(path)) {
        fputs(contents, stdout);
        return;
    }
    sighandler_t earlier = signal(SIGXFSZ, SIG_IGN); // `ulimit -f` is then an error like any other
    int error = file_is_stream(path) ? write_and_close(open(path, O_WRONLY | O_CLOEXEC), contents)
                                     : replace_regular_file(path, contents);
    signal(SIGXFSZ, earlier);
    if (error)
        fail(STATUS_INPUT, "cannot write %s: %s", path, strerror(error));
}

// The file is replaced at each write, and a lock file would outlast a kill. So the lock is on the
// folder, at a byte that the name gives. A folder takes only shared locks: each process takes its
// own and then looks for another's, and two that meet there try again.
int file_reserve(const char *path) {
    enum { TRIES = 8, LONGEST_WAIT_MICROSECONDS = 20000 };
    char resolved[PATH_MAX];
    const char *target = realpath(path, resolved) ? resolved : path;
    const char *name = strrchr(target, '/') ? strrchr(target, '/') + 1 : target;
    off_t byte = (off_t)(hash_bytes(HASH_START, name, strlen(name)) >> 2);
    Random waits = {(uint64_t)getpid()};
    for (int i = 0; i < TRIES; i++) {
        int folder = open(path_directory(target), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        struct flock own = {.l_type = F_RDLCK, .l_start = byte, .l_len = 1};
        struct flock other = {.l_type = F_WRLCK, .l_start = byte, .l_len = 1};
        if (folder < 0 || fcntl(folder, F_OFD_SETLK, &own) != 0 ||
            fcntl(folder, F_OFD_GETLK, &other) != 0 || other.l_type == F_UNLCK)
            return folder;
        close(folder);
        usleep((useconds_t)random_below(&waits, LONGEST_WAIT_MICROSECONDS));
    }
    fail(STATUS_INPUT, "another run is writing %s: wait for it, or choose another file", path);
}

static const char *hash_text(uint64_t hash) {
    return string_format("%016" PRIx64, hash);
}

const char *content_hash(const char *bytes, size_t length) {
    return hash_text(hash_bytes(HASH_START, bytes, length));
}

// Returns the hash of the file, and adds its bytes to `kept` unless that is NULL.
static uint64_t scan_file(const char *path, Text *kept) {
    uint64_t hash = HASH_START;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return hash;
    char chunk[1 << 14];
    for (ssize_t count; (count = read(file, chunk, sizeof chunk)) > 0;) {
        hash = hash_bytes(hash, chunk, (size_t)count);
        if (kept)
            text_add_bytes(kept, chunk, (size_t)count);
    }
    close(file);
    return hash;
}

const char *file_hash(const char *path) {
    return hash_text(scan_file(path, NULL));
}

const char *file_bytes(const char *path, size_t *length) {
    Text bytes = {0};
    scan_file(path, &bytes);
    if (length)
        *length = bytes.length;
    return text_string(&bytes);
}

static const char PATH_ENDS[] = " \t\n`'\":,;=()";

// After a separator, or after an option such as -I.
static bool starts_path(const char *text, const char *at) {
    if (at[0] != '/' || !at[1] || strchr(PATH_ENDS, at[1]))
        return false;
    const char *before = at;
    while (before > text && isalpha((unsigned char)before[-1]))
        before--;
    if (before < at && (before == text || *--before != '-'))
        return false;
    return before == text || strchr(PATH_ENDS, before[-1]);
}

// The end of the folders of the path at `start`. Only the file system knows whether a space is
// part of a folder's name.
static const char *skip_folders(const char *start) {
    const char *end = start;
    bool unbroken = true;
    for (const char *at = start + 1; at[-1] && at[-1] != '\n' && at - start < PATH_MAX; at++) {
        bool breaks = strchr(PATH_ENDS, *at);
        if (*at == '/' || breaks) {
            if ((*at == '/' && unbroken) ||
                file_is_folder(string_copy(start, (size_t)(at - start))))
                end = at;
            unbroken = end == at && !breaks;
        }
    }
    return end;
}

const char *without_folders(const char *text) {
    Text kept = {0};
    for (const char *at = text; *at;) {
        if (starts_path(text, at)) {
            text_add(&kept, "...");
            at = skip_folders(at);
        }
        if (*at)
            text_add_char(&kept, *at++);
    }
    return text_string(&kept);
}
