// Peers: the same programs in other languages, declared in a file and run as variants.
#pragma once

#include "harness/sample/protocol.h"

typedef struct {
    const char *name;
    const char *package;
    const char *source; // a path, or NULL
    Strings build;      // like the next three; it may be empty
    Strings command;
    Strings version;
    Strings programs;
    bool cpu_clock;        // it reports processor time
    const char *directory; // where it runs; NULL for the working directory
    // Set by the first sample.
    bool prepared;
    Reply preparation;
    const char *built;
    const char *version_line;
} Peer;

typedef VECTOR(Peer *) Peers;

// It opens none of the files that the peers name.
Peers peers_from_source(const Source *source);

// Builds the peer, unless that is done. The status is skipped if it is not installed.
Reply peer_prepare(Peer *peer);

// These prepare it first.
Reply peer_sample(Peer *peer, const char *program, int64_t size, double timeout);

// Of all its processes, from start to end. They are 0 if two counts disagree.
Reply peer_count_instructions(Peer *peer, const char *program, int64_t size, double timeout,
                              int64_t *instructions);
