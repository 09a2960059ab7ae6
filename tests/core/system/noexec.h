#pragma once

#include "tests/support/support.h"

// A shell command that runs `command` with `folder` mounted noexec, for that command alone. The
// test is skipped where a user may not mount.
static inline const char *with_noexec_folder(const char *folder, const char *command) {
    const char *mounted = string_format(
        "mkdir -p %s && unshare -rm sh -c 'mount -t tmpfs -o noexec none %s && \"$@\"'"
        " sh",
        folder, folder);
    if (shell("%s true", mounted).exit_code != 0)
        cr_skip_test("no private mount can be made here");
    return string_format("%s bash '%s'", mounted, scratch_file("mounted.sh", command));
}
