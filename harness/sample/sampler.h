// Asking a build of varelim for a sample: the caller's side of protocol.h.
#pragma once

#include <sys/stat.h>

#include "core/front/program.h"
#include "core/system/process.h"
#include "harness/sample/protocol.h"
#include "harness/sample/settings.h"

typedef struct {
    const char *path;
    const char *counting_path;
    Build build;
    struct stat identity;
} Executable;

typedef struct {
    const Executable *executable;
    const char *variant; // as -v takes it
    const char *source;  // the program's text
    Dialect dialect;
    int64_t size;
    const Settings *settings;
    Task task;
    int64_t layout; // for sampler_run: one that executable_lay_out has made, or 0
    ProgramPlace place;
} Request;

// Takes out of the environment the variables that would change the heap policy of the samples,
// and returns their names.
Strings sampler_clean_environment(void);

// Fails unless `path` is a varelim that speaks this protocol.
const Executable *executable_open(const char *path);

// Links the executable in a layout (core/system/layout.h), unless that is done. Returns why it
// cannot be, or NULL.
const char *executable_lay_out(const Executable *executable, int64_t layout);
const char *executable_layout_path(const Executable *executable, int64_t layout);

// Runs a program that times itself, and runs it again if it was paused.
Finished sampler_launch(const Launch *launch);

// These fail if the executable has been rebuilt since it was opened. A fault of the sample is the
// status of the reply.
Reply sampler_open(const Executable *executable, const char *variant);
Reply sampler_prove(const Executable *executable, const char *variant, bool well_typed);
Reply sampler_load(const Request *request);
Reply sampler_run(const Request *request);
Reply sampler_count(const Request *request);
Reply sampler_count_instructions(const Request *request, int64_t *instructions);

// Which of the C library's routines run in a sample by this metric. It picks them by the processor,
// and they differ in their instructions.
const char *sampler_routines(Metric metric);

// Fails, with the package's name, unless instructions can be counted.
void sampler_require_callgrind(void);

// The status and message of a process that did not succeed.
Reply reply_of_failure(const Launch *launch, const Finished *finished);
