// A process that outlives this one by a moment, to clean up after it. A process that gets SIGKILL
// can do nothing, but its sockets close: the guardian waits for that, ends the process group that
// was running, and removes the scratch folder.
#pragma once

#include <sys/types.h>

// Starts the guardian unless it runs.
void guardian_start(void);

// Names the group to end; 0 for none. Safe between vfork and exec.
void guardian_watch_group(pid_t group);

void guardian_watch_folder(const char *folder);
