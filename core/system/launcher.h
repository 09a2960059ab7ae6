// A small process between this one and a program whose use of the machine is wanted. Linux keeps a
// process's peak memory across exec, so a direct child would show the peak of its parent.
// The launcher is this executable, started as LAUNCHER_NAME with the program's words after that.
#pragma once

#include <stdint.h>

#define LAUNCHER_NAME "varelim-launcher"

enum { LAUNCHER_CHANNEL = 3 };

// What a child writes to that descriptor. Only a launcher writes one without an error.
typedef struct {
    int exec_error; // 0 if the program started
    int status;     // as from wait
    int64_t peak_bytes;
    double wall_seconds;
    double cpu_seconds;
} LaunchReport;
