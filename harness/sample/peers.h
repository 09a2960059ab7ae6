// Peers: the same programs in other languages, declared in a file and run as variants.
#pragma once

#include "harness/sample/protocol.h"

typedef struct {
    const char *name;
    const char *package;
    const char *source; // a path, or NULL
    Vector build;       // of strings, like the next three; it may be empty
    Vector command;
    Vector version;
    Vector programs;
    // Set by the first sample.
    bool prepared;
    Reply preparation;
    const char *built;
    const char *version_line;
} Peer;

// Of Peer. It opens none of the files that the peers name.
Vector peers_from_source(const Source *source);

// Builds the peer if this is its first sample. The status is skipped if it is not installed.
Reply peer_sample(Peer *peer, const char *program, int64_t size, double timeout);
