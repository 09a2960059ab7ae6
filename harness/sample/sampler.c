#include "harness/sample/sampler.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/sample/callgrind.h"

enum {
    // For what is not measured, and may have to wait for the C compiler.
    PREPARATION_SECONDS = 300,
    // A generous bound on how much slower a run is with counters.
    COUNTING_SLOWDOWN = 5,
    // A machine that pauses every sample must not hold up a run for ever.
    MOST_RETAKES = 5,
};

// How many processes the kernel has ended for want of memory.
static long long memory_kills(void) {
    static const char label[] = "\noom_kill ";
    const char *line = strstr(file_bytes("/proc/vmstat", NULL), label);
    return line ? strtoll(line + strlen(label), NULL, 10) : 0;
}

static long long memory_kills_seen;

Strings sampler_clean_environment(void) {
    Strings names = {0};
    for (char **variable = environ; *variable; variable++)
        if (string_starts_with(*variable, "GC_") ||
            string_starts_with(*variable, "VARELIM_GC_STRESS="))
            vector_push(&names, string_copy(*variable, strcspn(*variable, "=")));
    for (size_t i = 0; i < names.count; i++)
        unsetenv(names.items[i]);
    heap_stress(0);
    memory_kills_seen = memory_kills();
    return names;
}

Reply reply_of_failure(const Launch *launch, const Finished *finished) {
    if (finished->ending == PROCESS_TIMED_OUT)
        return (Reply){
            STATUS_TIMEOUT,
            string_format("timed out after %g s (--timeout sets the limit)", launch->seconds)};
    if (finished->ending != PROCESS_SIGNALLED)
        return (Reply){STATUS_ERROR, string_format("`%s` %s", launch->words.items[0],
                                                   process_describe(finished))};
    if (finished->code == SIGKILL && memory_kills() > memory_kills_seen) {
        memory_kills_seen = memory_kills();
        return (Reply){STATUS_MEMORY, "out of memory: the system ended the process"};
    }
    return (Reply){STATUS_ERROR, process_describe(finished), .crashed = true};
}

Finished sampler_launch(const Launch *launch) {
    Finished finished = process_run(launch);
    for (int retakes = 0; finished.paused && retakes < MOST_RETAKES; retakes++)
        finished = process_run(launch);
    return finished;
}

static Reply reply_of(const Launch *launch, const Finished *finished) {
    Reply reply;
    if (!process_succeeded(finished))
        return reply_of_failure(launch, finished);
    if (!reply_parse(finished->out, &reply))
        return (Reply){STATUS_ERROR, "it gave no reply that this varelim understands"};
    return reply;
}

// For what is not timed.
static Reply ask(const Launch *launch) {
    Finished finished = process_run(launch);
    return reply_of(launch, &finished);
}

const Executable *executable_open(const char *path) {
    Executable *executable =
        NEW(Executable, strchr(path, '/') ? path : string_format("./%s", path));
    if (stat(executable->path, &executable->identity) != 0)
        fail(STATUS_INPUT, "cannot run %s: %s", path, strerror(errno));
    Reply reply =
        ask(&(Launch){WORDS(executable->path, "sample", "build"), .seconds = PREPARATION_SECONDS});
    if (reply.status != STATUS_OK)
        fail(STATUS_INPUT, "%s is not a varelim that takes samples: %s", path, reply.message);
    executable->build = reply.build;
    executable->counting_path = reply.counting_executable ? reply.counting_executable : "";
    return executable;
}

static const char *unchanged_path(const Executable *executable) {
    struct stat now;
    const struct stat *then = &executable->identity;
    if (stat(executable->path, &now) != 0 || now.st_ino != then->st_ino ||
        now.st_mtim.tv_sec != then->st_mtim.tv_sec || now.st_mtim.tv_nsec != then->st_mtim.tv_nsec)
        fail(STATUS_INPUT, "%s changed during the run, and one table must not mix two builds",
             executable->path);
    return executable->path;
}

// All of one length, so that no sample has more on its stack than another.
const char *executable_layout_path(const Executable *executable, int64_t layout) {
    return string_format("%s/layouts-%s/%016" PRIx64, process_scratch_folder(),
                         content_hash(executable->path, strlen(executable->path)), layout);
}

const char *executable_lay_out(const Executable *executable, int64_t layout) {
    const char *path = executable_layout_path(executable, layout);
    if (path_exists(path))
        return NULL;
    path_make_directories(path_directory(path));
    Reply reply = ask(&(Launch){WORDS(unchanged_path(executable), "sample", "--", "link",
                                      string_format("%" PRId64, layout), path),
                                .seconds = PREPARATION_SECONDS});
    if (reply.status == STATUS_OK && access(path, X_OK) == 0)
        return NULL;
    unlink(path);
    return reply.status == STATUS_OK ? "nothing may be run from the temporary folder (TMPDIR)"
                                     : reply.message;
}

Reply sampler_open(const Executable *executable, const char *variant) {
    return ask(&(Launch){WORDS(unchanged_path(executable), "sample", "--", "open", variant),
                         .seconds = PREPARATION_SECONDS,
                         .notice = string_format(
                             "Still compiling %s; the result is kept for the next run.", variant)});
}

Reply sampler_prove(const Executable *executable, const char *variant, bool well_typed) {
    const char *action = well_typed ? "prove-well-typed" : "prove";
    return ask(&(Launch){WORDS(unchanged_path(executable), "sample", "--", action, variant),
                         .seconds = PREPARATION_SECONDS,
                         .notice = string_format("Still proving the rules of %s.", variant)});
}

// `words` is the command up to the executable.
static Launch launch_of(const Request *request, Strings words, const char *action, double seconds) {
    const Settings *settings = request->settings;
    vector_push(&words, "sample");
    if (settings->stack)
        vector_push(&words, string_format("--stack=%s", settings->stack));
    if (settings->heap)
        vector_push(&words, string_format("--heap=%s", settings->heap));
    if (request->layout)
        vector_push(&words, string_format("--layout=%" PRId64, request->layout));
    if (request->place.file)
        vector_push(&words, string_format("--file=%s", request->place.file));
    if (request->place.folder)
        vector_push(&words, string_format("--folder=%s", request->place.folder));
    if (request->task != TASK_VALUE)
        vector_push(&words, request->task == TASK_NORMAL_FORM ? "--normal-form=term"
                                                              : "--normal-form=applied");
    Strings operands = WORDS("--", action, request->variant, dialect_name(request->dialect),
                             string_format("%" PRId64, request->size));
    for (size_t i = 0; i < operands.count; i++)
        vector_push(&words, operands.items[i]);
    return (Launch){words, .input = request->source, .seconds = seconds};
}

static Reply checked(Reply reply) {
    if (reply.status == STATUS_OK && !(reply.answer && reply.run_ns))
        return (Reply){STATUS_ERROR, "its reply lacks the answer or the time"};
    return reply;
}

static Reply ask_timed(Launch launch) {
    Finished finished = sampler_launch(&launch);
    return reply_of(&launch, &finished);
}

Reply sampler_load(const Request *request) {
    return ask_timed(launch_of(request, WORDS(unchanged_path(request->executable)), "load",
                               request->settings->timeout));
}

Reply sampler_run(const Request *request) {
    const char *path = unchanged_path(request->executable);
    if (request->layout)
        path = executable_layout_path(request->executable, request->layout);
    Launch launch = launch_of(request, WORDS(path), "run", request->settings->timeout);
    Reply reply = ask_timed(launch);
    if (request->layout && reply.status == STATUS_TIMEOUT) {
        // The compiler may have taken the time, and it has a limit of its own.
        Launch loading = launch_of(request, WORDS(path), "load", PREPARATION_SECONDS);
        reply.again = ask(&loading).again;
    }
    return checked(reply.again ? ask_timed(launch) : reply);
}

Reply sampler_count(const Request *request) {
    unchanged_path(request->executable);
    double seconds = PREPARATION_SECONDS + COUNTING_SLOWDOWN * request->settings->count_within;
    Launch launch = launch_of(request, WORDS(request->executable->counting_path), "run", seconds);
    return checked(ask(&launch));
}

const char *sampler_routines(Metric metric) {
#ifdef __x86_64__
    if (metric == METRIC_INSTRUCTIONS)
        return "SSE2";
#endif
    const char *tunables = metric == METRIC_TIME ? getenv("GLIBC_TUNABLES") : NULL;
    return tunables && *tunables ? string_format("GLIBC_TUNABLES=%s", tunables) : NATIVE_ROUTINES;
}

void sampler_require_callgrind(void) {
    Finished finished = process_run(
        &(Launch){WORDS("valgrind", "--command-line-only=yes", "--tool=callgrind", "--version"),
                  .seconds = PREPARATION_SECONDS});
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "counting instructions needs the package valgrind: `valgrind` %s",
             process_describe(&finished));
}

// The same sample has just run well without valgrind, and a sample always exits with 0.
static void blame_valgrind(const Finished *finished) {
    if (finished->ending == PROCESS_SIGNALLED && finished->code == SIGILL)
        fail(STATUS_INPUT,
             "valgrind stopped at an instruction that it does not know, such as those "
             "of AVX-512: to count instructions, build without -march=native");
    if (finished->ending == PROCESS_EXITED && finished->code != 0)
        fail(STATUS_INPUT, "valgrind cannot run this build: it %s", process_describe(finished));
}

Reply sampler_count_instructions(const Request *request, int64_t *instructions) {
    if (strstr(request->variant, ":host="))
        fail(STATUS_INPUT, "instructions are counted in C only, and not for %s", request->variant);
    const char *profile =
        string_format("%s/callgrind-%07d", process_scratch_folder(), (int)getpid());
    double seconds = PREPARATION_SECONDS + CALLGRIND_SLOWDOWN * request->settings->timeout;
    Launch launch = launch_of(request, WORDS(unchanged_path(request->executable)), "run", seconds);
    callgrind_wrap(&launch, RUN_PHASE, profile, false);
    Finished finished = process_run(&launch);
    blame_valgrind(&finished);
    Reply reply = checked(reply_of(&launch, &finished));
    callgrind_add_functions(profile, &reply.details);
    *instructions = callgrind_take_total(profile);
    if (reply.status == STATUS_OK && *instructions <= 0)
        return (Reply){STATUS_ERROR, "callgrind counted nothing in " RUN_PHASE};
    return reply;
}
