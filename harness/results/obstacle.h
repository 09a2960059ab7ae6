// Whether two measurements of one cell can be compared. The gate, `history` and the report's
// history table all ask here.
#pragma once

#include "harness/results/results.h"

typedef struct {
    const Results *results;
    const Cell *cell;
} Measurement;

// Identifier, and what changed.
#define OBSTACLES(X)                       \
    X(NONE, "nothing")                     \
    X(PROGRAM, "the program")              \
    X(PEER, "the peer's version")          \
    X(TOOL, "the varelim that measured")   \
    X(MACHINE, "the machine")              \
    X(ARCHITECTURE, "the instruction set") \
    X(LIBRARIES, "the libraries")          \
    X(COMPILER, "the compiler")

typedef enum {
#define X(identifier, words) OBSTACLE_##identifier,
    OBSTACLES(X)
#undef X
} ObstacleKind;

typedef struct {
    ObstacleKind kind;
    const char *values; // "gcc 12.2.0, then clang 14.0.6"
} Obstacle;

// What differs, beside the code that is measured, and bears on `metric`. Times are laid to the
// compiler only if nothing else differs.
Obstacle obstacle_between(Measurement before, Measurement after, Metric metric);

// "the compiler".
const char *obstacle_words(ObstacleKind kind);

// Whether both strings are recorded, and differ.
bool records_differ(const char *left, const char *right);
