// Suite files: what to measure, and how long. docs/benchmarks.md describes the keys.
#pragma once

#include "core/front/program.h"
#include "harness/sample/settings.h"

enum { MOST_ROUNDS = 100000 };

#define LEAST_SECONDS 0.001
#define MOST_SECONDS 1e7

typedef VECTOR(int64_t) Sizes;

typedef struct {
    int64_t size;
    const char *answer; // as written
} KnownAnswer;

typedef VECTOR(const KnownAnswer *) KnownAnswers;

typedef struct {
    const char *variant;
    int64_t size;
} SizeCap;

typedef struct {
    const char *name;
    const char *program;                   // a shipped name or a path; NULL if generated
    const char *(*generate)(int64_t size); // the source at a size
    Dialect dialect; // where this is our own, the file's name may tell another
    bool timed;      // if not, it is only loaded
    bool normalises;
    Sizes sizes;
    KnownAnswers answers;
    const char *output; // of a whole program, or NULL
    Strings variants;   // if there are none, the suite's
    VECTOR(const SizeCap *) caps;
} SuiteEntry;

typedef struct {
    const char *name;
    const char *folder; // what its paths are relative to
    Settings settings;
    Dialect dialect;
    const char *baseline;
    const char *peers; // a file of peers, or NULL
    const char *fetch; // a script that gets the programs, or NULL
    const char *load;  // a C file of host functions, or NULL
    Strings variants;  // "all" stands for every registered evaluator
    VECTOR(SuiteEntry *) entries;
} Suite;

// By a shipped name or a path. Bad input fails with STATUS_INPUT and the nearest name.
Suite *suite_read(const char *name_or_path);

// It opens none of the files that the suite names.
Suite *suite_from_source(const Source *source);

// A size as a user writes it; false if it is no integer of the language.
bool size_from_text(const char *text, int64_t *size);
