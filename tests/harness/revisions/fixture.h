// Repositories for the commands on revisions.
#pragma once

#include "tests/support/support.h"

// For shell(): an author for commits, none of the user's settings, and a new folder to work in.
#define IN_A_FOLDER                                                     \
    "export GIT_CONFIG_GLOBAL=/dev/null GIT_{AUTHOR,COMMITTER}_NAME=A " \
    "GIT_{AUTHOR,COMMITTER}_EMAIL=a@example.com\n"                      \
    "mkdir -p 'my repo' tmp; export TMPDIR=$PWD/tmp; cd 'my repo'\n"

// Runs `commands` in a repository whose peer `mine` says that it took as many milliseconds as its
// file `cost` holds, so that no verdict depends on the machine. Its one commit, `start`, costs 100.
//
// `save COST SUBJECT [LINE]` commits and tags; a COST of "broken" does not build. `state` prints
// all that a command must leave alone.
Ran with_a_peer(const char *commands);
