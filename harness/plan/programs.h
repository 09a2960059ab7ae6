// Finding a program's file.
#pragma once

#include "harness/plan/suite.h"

// The path of a program given by its path or by a shipped name. Fails with the nearest name.
const char *program_path(const char *name_or_path);

// The path of a suite's program: a file beside the suite or a shipped program, never one in the
// working directory. For a suite with `fetch` it is in the cache, and the script has been run.
const char *program_path_in_suite(const Suite *suite, const char *program);

const char *program_path_shipped(const char *name);
