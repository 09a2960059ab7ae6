#include "core/system/guardian.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/guest.h"
#include "core/base/limits.h"
#include "core/support/text.h"

// A message is a group, or a folder with its NUL; the first byte tells which.
typedef struct {
    char kind;
    pid_t group;
} GroupMessage;

static int channel = -1;
static pid_t guardian;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

static _Noreturn void guard(int socket) {
    setsid(); // out of reach of Ctrl-C and of a signal to the parent's group
    dup2(socket, STDIN_FILENO);
    closefrom(STDIN_FILENO + 1);
    GroupMessage watched = {0};
    char folder[PATH_MAX] = "";
    char message[PATH_MAX];
    for (ssize_t length; (length = recv(STDIN_FILENO, message, sizeof message, 0)) != 0;) {
        if (length > 0)
            memcpy(message[0] == '/' ? (void *)folder : &watched, message, (size_t)length);
        else if (errno != EINTR)
            break;
    }
    if (watched.group > 0)
        kill(-watched.group, SIGKILL);
    if (*folder)
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    _exit(0);
}

static void dismiss(void) {
    close(channel);
    waitpid(guardian, NULL, 0);
}

void guardian_start(void) {
    if (channel >= 0 || is_guest) // whose children are the program's business
        return;
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0 || (guardian = fork()) < 0)
        fail(STATUS_MEMORY, "cannot start a process: %s", strerror(errno));
    if (guardian == 0)
        guard(ends[1]);
    close(ends[1]);
    channel = ends[0];
    atexit(dismiss);
}

void guardian_watch_group(pid_t group) {
    GroupMessage message;
    memset(&message, 0, sizeof message);
    message.group = group;
    send(channel, &message, sizeof message, MSG_NOSIGNAL);
}

void guardian_watch_folder(const char *folder) {
    guardian_start();
    send(channel, folder, strlen(folder) + 1, MSG_NOSIGNAL);
}
