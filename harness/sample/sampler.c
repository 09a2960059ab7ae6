#include "harness/sample/sampler.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "core/system/files.h"

enum {
    // For what is not measured, and may have to wait for the C compiler.
    PREPARATION_SECONDS = 300,
    // Generous bounds on how much slower a run is with counters, and under callgrind.
    COUNTING_SLOWDOWN = 5,
    CALLGRIND_SLOWDOWN = 200,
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

static Reply ask(const Launch *launch) {
    Finished finished = process_run(launch);
    Reply reply;
    if (!process_succeeded(&finished))
        return reply_of_failure(launch, &finished);
    if (!reply_parse(finished.out, &reply))
        return (Reply){STATUS_ERROR, "it gave no reply that this varelim understands"};
    return reply;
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

Reply sampler_open(const Executable *executable, const char *variant) {
    return ask(&(Launch){WORDS(unchanged_path(executable), "sample", "--", "open", variant),
                         .seconds = PREPARATION_SECONDS});
}

// `words` is the command up to the executable.
static Reply request_action(const Request *request, Strings words, const char *action,
                            double seconds) {
    const Settings *settings = request->settings;
    vector_push(&words, "sample");
    if (settings->stack)
        vector_push(&words, string_format("--stack=%s", settings->stack));
    if (settings->heap)
        vector_push(&words, string_format("--heap=%s", settings->heap));
    Strings operands = WORDS("--", action, request->variant, dialect_name(request->dialect),
                             string_format("%" PRId64, request->size));
    for (size_t i = 0; i < operands.count; i++)
        vector_push(&words, operands.items[i]);
    Reply reply = ask(&(Launch){words, .input = request->source, .seconds = seconds});
    if (reply.status == STATUS_OK && string_equal(action, "run") && !(reply.answer && reply.run_ns))
        return (Reply){STATUS_ERROR, "its reply lacks the answer or the time"};
    return reply;
}

Reply sampler_load(const Request *request) {
    return request_action(request, WORDS(unchanged_path(request->executable)), "load",
                          request->settings->timeout);
}

Reply sampler_run(const Request *request) {
    return request_action(request, WORDS(unchanged_path(request->executable)), "run",
                          request->settings->timeout);
}

Reply sampler_count(const Request *request) {
    unchanged_path(request->executable);
    return request_action(request, WORDS(request->executable->counting_path), "run",
                          PREPARATION_SECONDS +
                              COUNTING_SLOWDOWN * request->settings->count_within);
}

void sampler_require_callgrind(void) {
    Finished finished = process_run(
        &(Launch){WORDS("valgrind", "--command-line-only=yes", "--tool=callgrind", "--version"),
                  .seconds = PREPARATION_SECONDS});
    if (!process_succeeded(&finished))
        fail(STATUS_INPUT, "--metric instructions needs the package valgrind: `valgrind` %s",
             process_describe(&finished));
}

// To valgrind, % in the name of a file starts a pattern.
static const char *without_patterns(const char *path) {
    Strings pieces = strings_split(path, '%');
    return strings_join(&pieces, "%%");
}

Reply sampler_count_instructions(const Request *request, int64_t *instructions) {
    static const char label[] = "\ntotals:";
    const char *profile = string_format("%s/callgrind.out", process_scratch_folder());
    // Without --pop-on-jump, callgrind would keep a frame for every tail call. With low
    // addresses, the collector would take times and other varying numbers for pointers.
    Strings words =
        WORDS("valgrind", "--command-line-only=yes", "--tool=callgrind", "--quiet", "--vgdb=no",
              "--pop-on-jump=yes", "--separate-recs=1", "--aspace-minaddr=0x200000000",
              "--collect-atstart=no", string_format("--toggle-collect=%s*", RUN_PHASE),
              string_format("--callgrind-out-file=%s", without_patterns(profile)),
              unchanged_path(request->executable));
    double seconds = PREPARATION_SECONDS + CALLGRIND_SLOWDOWN * request->settings->timeout;
    Reply reply = request_action(request, words, "run", seconds);
    const char *line = strstr(file_bytes(profile, NULL), label);
    unlink(profile);
    *instructions = line ? strtoll(line + strlen(label), NULL, 10) : 0;
    if (reply.status == STATUS_OK && *instructions <= 0)
        return (Reply){STATUS_ERROR, "callgrind counted nothing in " RUN_PHASE};
    return reply;
}
