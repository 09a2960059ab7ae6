// Running another program: in a process group of its own, under a time limit, with its output
// captured. The whole group ends when the program does, and when this process does, however it
// dies. Ctrl-Z stops the group with this process.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "core/support/vector.h"

typedef struct {
    Strings words;         // the program, which is looked up in PATH, and its arguments
    const char *input;     // standard input; may be NULL
    const char *directory; // where it runs; may be NULL
    double seconds;        // 0: no limit
    Strings environment;   // NAME=VALUE, in place of or beside the variables of this process
    bool accounted;        // Finished is to have its memory and times, at the cost of one more exec
    const char *notice;    // a line for standard error, should it run for long; may be NULL
} Launch;

typedef enum {
    PROCESS_EXITED,      // `code` is the exit code
    PROCESS_SIGNALLED,   // `code` is the signal
    PROCESS_TIMED_OUT,   //
    PROCESS_NOT_STARTED, // `code` is the error number: ENOENT if there is no such program
    PROCESS_INTERRUPTED, // see process_catch_interrupts
} ProcessEnding;

typedef struct {
    ProcessEnding ending;
    int code;
    const char *out; // of each stream, the last 16 MB or more
    const char *err;
    // It was stopped or frozen for a while, or the machine slept. That is not held against its
    // limit, but the times that it took are of no use.
    bool paused;
    // Of the program and the children that it waited for; 0 unless it was `accounted`.
    int64_t peak_bytes;
    double wall_seconds;
    double cpu_seconds;
} Finished;

Finished process_run(const Launch *launch);

bool process_succeeded(const Finished *finished);

// How it ended ("exited with 2", "crashed: Segmentation fault"), then the end of its errors.
const char *process_describe(const Finished *finished);

// The strings given, as Strings.
#define WORDS(...) process_words((const char *const[]){__VA_ARGS__, NULL})
Strings process_words(const char *const *words);

// A private temporary folder, removed with all in it when this process ends, however it dies.
const char *process_scratch_folder(void);

// From now on SIGINT, SIGTERM and SIGHUP end the running program instead of this one, and no
// other starts. process_interruption() is the signal that came, or 0.
void process_catch_interrupts(void);
int process_interruption(void);

// The monotonic clock, in seconds.
double process_clock(void);
