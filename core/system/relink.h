// This executable in another layout (see layout.h).
#pragma once

#include <stdint.h>

// Links this executable again as `path`, from the object that it carries, or fails with the reason.
// The folder of `path` is for layouts of this executable alone.
void relink_executable(uint64_t seed, const char *path);
