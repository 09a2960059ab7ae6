#include "core/system/workers.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "core/base/limits.h"

typedef struct {
    pid_t *running;
    size_t count;
    int status; // the first that was not 0
} Lanes;

size_t workers_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 0;
}

static void await_one(Lanes *lanes) {
    int status = 0;
    pid_t ended = waitpid(lanes->count == 1 ? lanes->running[0] : -1, &status, 0);
    if (ended < 0 && errno != EINTR)
        fail(STATUS_ERROR, "cannot wait for a process: %s", strerror(errno));
    for (size_t i = 0; i < lanes->count; i++) {
        if (lanes->running[i] != ended)
            continue;
        lanes->running[i] = lanes->running[--lanes->count];
        lanes->status = lanes->status ? lanes->status : status;
        return;
    }
}

int workers_run(size_t count, size_t most, void (*work)(void *data, size_t i), void *data) {
    Lanes lanes = {NEW_ARRAY(pid_t, most + 1)};
    int refusal = 0;
    fflush(NULL);
    signal(SIGCHLD, SIG_DFL); // inherited as ignored, it would lose the statuses
    for (size_t i = 0; i < count && !lanes.status && !refusal; i++) {
        pid_t child = fork();
        if (child == 0) {
            work(data, i);
            _exit(0);
        }
        if (child < 0)
            refusal = errno;
        else
            lanes.running[lanes.count++] = child;
        while (lanes.count > 0 && lanes.count >= most)
            await_one(&lanes);
    }
    while (lanes.count > 0)
        await_one(&lanes);
    if (refusal)
        fail(STATUS_MEMORY, "cannot start a process: %s", strerror(refusal));
    return lanes.status;
}
