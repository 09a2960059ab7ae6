// Peers: the same programs in other languages, declared in a file and run as variants.
#pragma once

#include "harness/sample/protocol.h"

// A whole program, as a peer gets it.
typedef struct {
    const char *text;
    ProgramPlace place;
    Reply compilation;
    const char *compiled;
} PeerProgram;

typedef struct Peer {
    const char *name;
    const char *package;
    const char *source; // a path, or NULL
    Strings build;      // like the next four; it may be empty
    Strings compile;
    Strings command;
    Strings version;
    Strings programs;
    struct Peer *for_whole; // what runs whole programs: itself, another of its name, or NULL
    bool cpu_clock;         // it reports processor time
    const char *directory;  // where it runs; NULL for the working directory
    // Set by the first sample.
    bool prepared;
    Reply preparation;
    const char *built;
    const char *version_line;
    PeerProgram program; // set by peer_for_whole
} Peer;

typedef VECTOR(Peer *) Peers;

// It opens none of the files that the peers name.
Peers peers_from_source(const Source *source);

// Builds the peer, unless that is done. The status is skipped if it is not installed.
Reply peer_prepare(Peer *peer);

// The `for_whole` of `named`, which from now on runs this program, whatever name it is given.
Peer *peer_for_whole(const Peer *named, const char *text, ProgramPlace place);

// These prepare it first.
Reply peer_sample(Peer *peer, const char *program, int64_t size, double timeout);

// Of all its processes, from start to end. They are 0 if two counts disagree.
Reply peer_count_instructions(Peer *peer, const char *program, int64_t size, double timeout,
                              int64_t *instructions);
