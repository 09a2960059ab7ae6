#include "core/system/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "core/base/limits.h"
#include "core/support/text.h"
#include "core/system/guardian.h"
#include "core/system/launcher.h"
#include "core/system/paths.h"

enum { KEPT_BYTES = 16 << 20, QUOTED_BYTES = 400 };

// What the child writes to: its two outputs, and a LaunchReport.
enum { OUT, ERR, REPORT, STREAMS };

// A frozen container and a sleeping machine send no signal. They show as a wait that ends late.
static const double TICK_SECONDS = 0.1;
static const double LATE_SECONDS = 0.4;

static const double NOTICE_SECONDS = 3;

typedef struct {
    pid_t pid;
    struct pollfd pipes[STREAMS]; // a closed one is -1
    Text texts[STREAMS];
    bool paused;
} Child;

static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t interruption;

static void on_interrupt(int number) {
    interruption = number;
}

// These end a wait, and are handled only while a program runs.
static const int wakers[] = {SIGCHLD, SIGCONT, SIGTSTP};
static volatile sig_atomic_t continued;
static volatile sig_atomic_t asked_to_stop;

static void on_waker(int number) {
    continued |= number == SIGCONT;
    asked_to_stop |= number == SIGTSTP;
}

void process_catch_interrupts(void) {
    for (size_t i = 0; i < LENGTH(interrupts); i++)
        if (signal(interrupts[i], on_interrupt) == SIG_IGN)
            signal(interrupts[i], SIG_IGN); // as nohup leaves it
}

int process_interruption(void) {
    return interruption;
}

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double process_clock(void) {
    return read_clock(CLOCK_MONOTONIC);
}

Strings process_words(const char *const *words) {
    Strings vector = {0};
    for (; *words; words++)
        vector_push(&vector, *words);
    return vector;
}

const char *process_scratch_folder(void) {
    static char folder[PATH_MAX];
    if (*folder)
        return folder;
    const char *parent = path_temporary();
    char *made = mkdtemp(string_format("%s/varelim-XXXXXX", parent));
    if (!made || !realpath(made, folder))
        fail(STATUS_INPUT, "cannot create a temporary folder in %s: %s", parent, strerror(errno));
    guardian_watch_folder(folder);
    return folder;
}

static _Noreturn void fail_to_start(void) {
    fail(STATUS_MEMORY, "cannot start a process: %s", strerror(errno));
}

// A file in memory, so that nobody waits for the child to read it.
static int open_input(const char *input) {
    int file = memfd_create("input", MFD_CLOEXEC);
    size_t length = strlen(input);
    if (file < 0 || pwrite(file, input, length, 0) != (ssize_t)length)
        fail_to_start();
    return file;
}

// What exec takes, made beforehand because the child of vfork must not allocate.
typedef struct {
    char **words;
    char **environment;
} Image;

static bool sets_variable(const Strings *settings, const char *entry) {
    for (size_t i = 0; i < settings->count; i++)
        if (strncmp(settings->items[i], entry, strcspn(entry, "=") + 1) == 0)
            return true;
    return false;
}

static Image image_of(const Launch *launch) {
    Strings words = launch->accounted ? WORDS(LAUNCHER_NAME) : (Strings){0};
    for (size_t i = 0; i < launch->words.count; i++)
        vector_push(&words, launch->words.items[i]);
    vector_push(&words, NULL);
    Strings environment = {0};
    for (size_t i = 0; i < launch->environment.count; i++)
        vector_push(&environment, launch->environment.items[i]);
    for (char **entry = environ; *entry; entry++)
        if (!sets_variable(&launch->environment, *entry))
            vector_push(&environment, *entry);
    vector_push(&environment, NULL);
    return (Image){(char **)words.items, (char **)environment.items};
}

static _Noreturn void become(const Launch *launch, Image image, int input, const int *outputs,
                             const sigset_t *mask) {
    setpgid(0, 0);
    // The guardian hears of the group before exec closes this copy of its socket.
    guardian_watch_group(getpid());
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_SETMASK, mask, NULL);
    dup2(input, STDIN_FILENO);
    dup2(outputs[OUT], STDOUT_FILENO);
    dup2(outputs[ERR], STDERR_FILENO);
    if (launch->accounted)
        dup2(outputs[REPORT], LAUNCHER_CHANNEL);
    if (!launch->directory || chdir(launch->directory) == 0)
        execvpe(launch->accounted ? "/proc/self/exe" : image.words[0], image.words,
                image.environment);
    LaunchReport report = {.exec_error = errno};
    _exit(write(outputs[REPORT], &report, sizeof report) < 0 ? 126 : 127);
}

// posix_spawn could not tell the guardian, and fork would copy the page tables for every sample.
// NOLINTBEGIN(clang-analyzer-security.insecureAPI.vfork,clang-analyzer-unix.Vfork)
__attribute__((noinline)) static pid_t spawn(const Launch *launch, Image image, int input,
                                             const int *outputs, const sigset_t *mask) {
    pid_t child = vfork();
    if (child == 0)
        become(launch, image, input, outputs, mask);
    return child;
}
// NOLINTEND(clang-analyzer-security.insecureAPI.vfork,clang-analyzer-unix.Vfork)

static Child start(const Launch *launch, const sigset_t *mask) {
    Image image = image_of(launch);
    Child child = {0};
    int input = open_input(launch->input ? launch->input : "");
    int outputs[STREAMS];
    for (int i = 0; i < STREAMS; i++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC) != 0)
            fail_to_start();
        fcntl(ends[0], F_SETFL, O_NONBLOCK);
        child.pipes[i] = (struct pollfd){ends[0], POLLIN};
        outputs[i] = ends[1];
    }
    child.pid = spawn(launch, image, input, outputs, mask);
    if (child.pid < 0)
        fail_to_start();
    close(input);
    for (int i = 0; i < STREAMS; i++)
        close(outputs[i]);
    return child;
}

// Takes what each pipe holds. A chunk is as large as a pipe.
static void collect(Child *child) {
    for (int i = 0; i < STREAMS; i++) {
        char chunk[1 << 16];
        Text *text = &child->texts[i];
        ssize_t count = child->pipes[i].fd < 0 ? -1 : read(child->pipes[i].fd, chunk, sizeof chunk);
        if (count > 0)
            text_add_bytes(text, chunk, (size_t)count);
        if (text->length > 2 * (size_t)KEPT_BYTES) {
            Text kept = {0};
            text_add_bytes(&kept, text->bytes + text->length - KEPT_BYTES, KEPT_BYTES);
            *text = kept;
        }
        if (count == 0) {
            close(child->pipes[i].fd);
            child->pipes[i].fd = -1;
        }
    }
}

// It stays a zombie, which keeps the number of its group from being used again.
static bool has_ended(const Child *child) {
    siginfo_t information = {0};
    return waitid(P_PID, (id_t)child->pid, &information, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           information.si_pid != 0;
}

// The child's group is not the terminal's, so Ctrl-Z does not reach it by itself.
static void stop_together(const Child *child, const sigset_t *mask) {
    asked_to_stop = false;
    kill(-child->pid, SIGTSTP);
    signal(SIGTSTP, SIG_DFL);
    sigset_t held;
    sigprocmask(SIG_SETMASK, mask, &held);
    raise(SIGTSTP);
    sigprocmask(SIG_SETMASK, &held, NULL);
    signal(SIGTSTP, on_waker);
    kill(-child->pid, SIGCONT);
}

static bool was_continued(const Child *child) {
    siginfo_t information = {0};
    waitid(P_PID, (id_t)child->pid, &information, WCONTINUED | WNOHANG);
    return information.si_pid != 0;
}

// Waits for output, a signal or `seconds`. Returns the time since `*last`, less any pause.
static double tick(Child *child, double seconds, const sigset_t *mask, double *last) {
    ppoll(child->pipes, STREAMS, &(struct timespec){0, (long)(seconds * 1e9)}, mask);
    collect(child);
    if (asked_to_stop)
        stop_together(child, mask);
    double now = read_clock(CLOCK_BOOTTIME);
    double passed = now - *last;
    *last = now;
    bool paused = continued || passed > seconds + LATE_SECONDS || was_continued(child);
    continued = false;
    child->paused |= paused;
    return paused && passed > seconds ? seconds : passed;
}

// Signals come only inside ppoll, so none is missed between a test and the wait.
static ProcessEnding await(Child *child, const Launch *launch, sigset_t mask) {
    sigdelset(&mask, SIGCHLD);
    const char *notice = launch->notice;
    double last = read_clock(CLOCK_BOOTTIME);
    double spent = 0;
    while (!interruption) {
        double left = launch->seconds > 0 ? launch->seconds - spent : TICK_SECONDS;
        if (left <= 0)
            return PROCESS_TIMED_OUT;
        if (notice && spent > NOTICE_SECONDS) {
            fprintf(stderr, "%s\n", notice);
            notice = NULL;
        }
        spent += tick(child, left < TICK_SECONDS ? left : TICK_SECONDS, &mask, &last);
        if (!interruption && has_ended(child))
            return PROCESS_EXITED;
    }
    return PROCESS_INTERRUPTED;
}

static Finished finish(Child *child, ProcessEnding ending) {
    kill(-child->pid, SIGKILL);
    kill(child->pid, SIGKILL); // it may have left its group
    guardian_watch_group(0);
    LaunchReport report = {0};
    waitpid(child->pid, &report.status, 0);
    collect(child);
    for (int i = 0; i < STREAMS; i++)
        if (child->pipes[i].fd >= 0)
            close(child->pipes[i].fd);
    if (child->texts[REPORT].length >= sizeof report)
        memcpy(&report, child->texts[REPORT].bytes, sizeof report);
    Finished finished = {ending,
                         .out = text_string(&child->texts[OUT]),
                         .err = text_string(&child->texts[ERR]),
                         .paused = child->paused,
                         .peak_bytes = report.peak_bytes,
                         .wall_seconds = report.wall_seconds,
                         .cpu_seconds = report.cpu_seconds};
    if (report.exec_error) {
        finished.ending = PROCESS_NOT_STARTED;
        finished.code = report.exec_error;
    } else if (ending == PROCESS_EXITED) {
        bool exited = WIFEXITED(report.status);
        finished.ending = exited ? PROCESS_EXITED : PROCESS_SIGNALLED;
        finished.code = exited ? WEXITSTATUS(report.status) : WTERMSIG(report.status);
    }
    return finished;
}

Finished process_run(const Launch *launch) {
    if (interruption)
        return (Finished){PROCESS_INTERRUPTED, .out = "", .err = ""};
    guardian_start();
    sigset_t held;
    sigset_t mask;
    sigemptyset(&held);
    for (size_t i = 0; i < LENGTH(wakers); i++)
        sigaddset(&held, wakers[i]);
    for (size_t i = 0; i < LENGTH(interrupts); i++)
        sigaddset(&held, interrupts[i]);
    sigprocmask(SIG_BLOCK, &held, &mask);
    sighandler_t earlier[LENGTH(wakers)];
    for (size_t i = 0; i < LENGTH(wakers); i++)
        if ((earlier[i] = signal(wakers[i], on_waker)) == SIG_IGN && wakers[i] == SIGTSTP)
            signal(SIGTSTP, SIG_IGN);
    Child child = start(launch, &mask);
    Finished finished = finish(&child, await(&child, launch, mask));
    for (size_t i = 0; i < LENGTH(wakers); i++)
        signal(wakers[i], earlier[i]);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return finished;
}

bool process_succeeded(const Finished *finished) {
    return finished->ending == PROCESS_EXITED && finished->code == 0;
}

static const char *describe_ending(const Finished *finished) {
    switch (finished->ending) {
    case PROCESS_EXITED:
        return string_format("exited with %d", finished->code);
    case PROCESS_SIGNALLED:
        return string_format("crashed: %s", strsignal(finished->code));
    case PROCESS_TIMED_OUT:
        return "timed out";
    case PROCESS_NOT_STARTED:
        return string_format("did not start: %s", strerror(finished->code));
    default:
        return "was interrupted";
    }
}

const char *process_describe(const Finished *finished) {
    const char *start = finished->err;
    const char *end = start + strlen(start);
    while (end > start && end[-1] == '\n')
        end--;
    if (end - start > QUOTED_BYTES) { // from the start of a line, so that no path is cut in two
        const char *line = memrchr(start, '\n', (size_t)(end - start - QUOTED_BYTES));
        start = line ? line + 1 : start;
    }
    const char *errors = string_copy(start, (size_t)(end - start));
    return string_format("%s%s%.*s", describe_ending(finished), *errors ? ": " : "",
                         2 * QUOTED_BYTES, errors);
}
