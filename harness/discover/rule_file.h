// Found rules as a rule file, which includes the starting set.
#pragma once

#include "harness/discover/benchmarks.h"

// What a rule gave when it joined those that were found before it.
typedef struct {
    Name name;
    const double *before; // instructions, for each training program
    const double *after;
} Credit;

typedef struct {
    const Variant *start;
    Benchmarks training;
    uint64_t seed;
    FoundRules rules;
    VECTOR(Credit) credits; // one for each rule, in the order in which they were found
} Discovery;

// The file is to stand in `folder`. If that is NULL, it names a starting file by an absolute path.
const char *discovery_file(const Discovery *discovery, const char *folder);

// The declarations that bring in `start` with its modifiers. Fails if no rule file can name it.
const char *declarations_of_start(const Variant *start, const char *folder);

// Whether the starting set reads this file.
bool start_reads(const Variant *start, const char *path);
