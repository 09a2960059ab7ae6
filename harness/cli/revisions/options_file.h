// varelim.options, at the top of a repository: options as a shell would split them, on any number
// of lines, with comments after #.
#pragma once

#include "harness/cli/command.h"

#define OPTIONS_FILE "varelim.options"

// What the file in `folder` says; nothing if there is no such file. It may hold the options of any
// command on revisions. A mistake fails with its place.
Arguments options_file_read(const char *folder);
