// What a Scheme program has of the world outside it: files, standard input, the clock, the command
// line and the environment.
//
// A run that fails is repeated to find the place. The repetition must take the same way and change
// nothing, so every question to the world has its answer noted, and a replay gets those.
#pragma once

#include "core/runtime/value.h"
#include "core/support/vector.h"

typedef struct {
    bool is_closed; // denies files, also to `include`, standard input and the environment
    bool denies_exit;
    bool replays; // runs repeat the last one that did not
    Strings command_line;
} SchemeWorld;

extern SchemeWorld scheme_world;

// As a run begins.
void world_begin(void);

// act(subject), or in a replay what that gave. The answer must never change. A replay fails with
// STATUS_MEMORY where the notes have ended for their size.
Value world_ask(Value (*act)(const void *subject), const void *subject);

// Raises an error if the world is closed.
void world_require_open(const char *operation, const char *category);
