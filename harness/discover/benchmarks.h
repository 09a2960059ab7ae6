// The programs that rules are trained on or judged by, and their sizes.
#pragma once

#include "core/front/program.h"
#include "harness/discover/draft.h"

typedef struct {
    const char *name;
    const Source *source; // of a function of the size, or of a whole program
    bool sized_by_user;
    int64_t size;
    const Workload *workload; // counted, at that size
    uint64_t evaluations;     // of all its regions
    Dialect dialect;
    const char *folder; // in which it runs, or NULL for the working directory
} Benchmark;

typedef VECTOR(const Benchmark *) Benchmarks;

typedef struct {
    Benchmarks training;
    Benchmarks held_out;
} Split;

// A name is that of a shipped program or of a file, and may end in :SIZE. With no names for
// training, it takes the shipped programs that are not held out; with none to hold out, those that
// are not trained on; and with neither, every third one is held out. Fails if a program is in both.
// A program with no size gets one at which `start` takes a few million instructions.
Split benchmarks_split(Strings training, Strings held_out, const Algorithm *start);

// For training, the programs of a suite at its first sizes, less those that programs/held-out.txt
// lists, which are not even read. Only those of `held_out` are held out.
Split benchmarks_of_suite(const char *name_or_path, Strings held_out, const Algorithm *start);

// Whether the group would take callgrind too long, so that the model stands in for it. Its
// workloads are then thinned out.
bool benchmarks_are_estimated(Benchmarks benchmarks);

// The program at a size at which it does about `factor` times the work. It never shrinks, and a
// size that the user gave stays.
const Benchmark *benchmark_scaled(const Benchmark *benchmark, double factor);

Workloads benchmarks_workloads(Benchmarks benchmarks);
