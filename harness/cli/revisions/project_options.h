// What `regress`, `bisect` and `track` take alike.
#pragma once

#include "harness/cli/bench_options.h"
#include "harness/revisions/project.h"

// clang-format off
#define PROJECT_OPTIONS                                                                 \
    BENCH_OPTIONS,                                                                      \
    {"suite", 0, "SUITE", "a shipped name or a JSON file (default ci)"},                \
    {"build", 0, "COMMAND", "run it in a shell, at the top of each revision's files"},  \
    {"executable", 0, "PATH", "the varelim that --build makes, to be measured"},        \
    {"keep", 0, "DIR", "keep the revisions' files here, and build incrementally"}
// clang-format on

#define PROJECT_DESCRIPTION                                                       \
    "Rule files, their includes and your peers come from each revision itself.\n" \
    "Options may stand in varelim.options, at the top of the repository.\n"       \
    "Without --metric, both instructions and time are measured."

// Finds the repository and moves to its top. `*arguments` gets the options of varelim.options that
// it lacks, and its paths become relative to the top.
const Repository *project_enter(Arguments *arguments);

// A suite may be the operand after the first `operands`.
Project *project_of(const Repository *repository, const Arguments *arguments, size_t operands,
                    bool interleaved);
