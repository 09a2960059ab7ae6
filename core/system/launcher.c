#include "core/system/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static double seconds_since(struct timespec start) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(now.tv_sec - start.tv_sec) + (double)(now.tv_nsec - start.tv_nsec) / 1e9;
}

static _Noreturn void send_report(LaunchReport report) {
    _exit(write(LAUNCHER_CHANNEL, &report, sizeof report) < 0);
}

// Before all other constructors, while the process has touched next to no memory.
__attribute__((constructor(101))) static void launch_if_asked(int count, char **words) {
    if (count < 2 || strcmp(words[0], LAUNCHER_NAME) != 0)
        return;
    fcntl(LAUNCHER_CHANNEL, F_SETFD, FD_CLOEXEC);
    struct timespec start;
    clock_gettime(CLOCK_MONOTONIC, &start);
    pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execvp(words[1], words + 1);
    }
    int status;
    struct rusage usage;
    if (child <= 0 || wait4(child, &status, 0, &usage) < 0)
        send_report((LaunchReport){.exec_error = errno});
    send_report((LaunchReport){0, status, (int64_t)usage.ru_maxrss * 1024, seconds_since(start),
                               seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime)});
}
