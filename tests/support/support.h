// Helpers for tests. Criterion runs each test in a process of its own.
//
// Use Criterion's classic macros (cr_assert_eq, cr_assert_str_eq): in 2.4.1 some of the newer
// criteria pass when they should not.
#pragma once

#include <criterion/criterion.h>
#include <string.h>

#include "core/front/program.h"
#include "core/registry.h"
#include "core/system/paths.h"

#define assert_contains(text, part) \
    cr_assert(strstr((text), (part)), "no `%s` in:\n%s", (part), (text))
#define assert_lacks(text, part) \
    cr_assert(!strstr((text), (part)), "unwanted `%s` in:\n%s", (part), (text))

typedef struct {
    Status status;
    const char *message;
    const char *value; // printed; "" unless the status is ok
    const char *output;
} Evaluation;

// Parses, loads and runs `program` in this process.
Evaluation evaluate(const char *variant, const char *program);

// What `varelim compile` prints, without the newline.
const char *compiled(const char *variant, const char *program);

// Runs `body` as the commands run, on the large stack, and fails the test if it fails.
void succeed(void (*body)(void *), void *data);

typedef struct {
    int exit_code; // 128 + N after signal N
    const char *out;
    const char *err;
} Ran;

// Runs a bash command in the test's scratch folder. `varelim` is on the PATH, $SOURCE is the source
// tree, and the cache of compiled code is the build's own.
Ran shell(const char *pattern, ...) PRINTF_LIKE(1, 2);

// A shell function: `await COMMAND...` polls until the command succeeds, or exits with 99.
#define AWAIT "await() { for _ in $(seq 3000); do \"$@\" && return; sleep 0.02; done; exit 99; }\n"

// A shell function: whether the process whose number is in the file $1 has ended.
#define GONE "gone() { ! grep -qs '^State:.[^Z]' \"/proc/$(cat \"$1\")/status\"; }\n"

#define assert_exit(ran, code) \
    cr_assert_eq((ran).exit_code, code, "exit %d:\n%s%s", (ran).exit_code, (ran).out, (ran).err)

// A folder for this test alone, removed when its process ends.
const char *scratch_folder(void);

// Writes a file in the scratch folder and returns its path.
const char *scratch_file(const char *name, const char *contents);

// The absolute path of a file in $VARELIM_SHARED, which holds terms that are not the project's.
// Without that variable the test is skipped; with it, a missing file fails the test.
const char *shared_file(const char *relative);
