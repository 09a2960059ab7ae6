// Where the running executable and the files shipped with it are, and small path helpers.
#pragma once

#include <stdbool.h>

#include "core/support/vector.h"

const char *path_executable(void);

// The executable built with counters (see counts.h).
const char *path_counting_executable(void);

// A shipped file by its path in the source tree, such as "programs/fib-omega.lam". An
// installation keeps the same layout under share/varelim.
const char *path_shipped(const char *relative);

// Where varelim may keep files between runs, or NULL if the user has no such place. It need not
// exist yet.
const char *path_cache(void);

// TMPDIR, or else /tmp.
const char *path_temporary(void);

const char *path_absolute(const char *path); // it need not exist, and no link is followed
const char *path_directory(const char *path);
const char *path_stem(const char *path); // "a/b.rules" gives "b"
bool path_exists(const char *path);

// The sorted stems of the files in `directory` whose names end in `suffix`.
Strings path_list(const char *directory, const char *suffix);

// Creates `directory` and its parents, or fails with the reason.
void path_make_directories(const char *directory);
