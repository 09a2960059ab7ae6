// What a run compares: variants and peers, each under a name of its own.
#pragma once

#include "harness/sample/peers.h"
#include "harness/sample/sampler.h"

typedef struct {
    const char *name;
    const char *specification;
    const char *hash; // of a rule file or of a peer's source, or NULL
    Peer *peer;       // or NULL
    bool in_other;    // the build of --against has it too
    bool is_ablation; // another contender with something taken out
    bool missed;      // a peer that is not installed, and the user has been told
    Strings switches; // as in Reply
    Strings rules;
    const char *soundness; // of a rule set, or NULL
    bool needs_types;      // that verdict rests on --well-typed
} Contender;

typedef VECTOR(Contender *) Contenders;

typedef struct {
    const Executable *own;
    const Executable *other; // or NULL
    Peers peers;             // all that are declared
    Contenders contenders;   // all that were asked for
    bool well_typed;         // as `prove` takes it
} Roster;

// Returns their names. A peer takes the place of an earlier one of its name.
Strings roster_add_peers(Roster *roster, const char *path);

// The contender, opened if it is new. The path of a rule file is relative to `folder`. Bad input
// fails here, before anything is measured.
Contender *roster_get(Roster *roster, const char *specification, const char *folder);

// Each once; "all" stands for every registered evaluator.
Contenders roster_get_all(Roster *roster, const Strings *specifications, const char *folder);

// `base` with one more modifier, such as "without=s".
Contender *roster_ablation(Roster *roster, const Contender *base, const char *modifier);

// `name`, or if that is among `taken`, the same with ~2, ~3, ... before any modifier.
const char *name_apart(const char *name, const Strings *taken);
