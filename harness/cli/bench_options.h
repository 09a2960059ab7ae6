// The options that say what to measure, which `bench` shares with `regress`, `bisect` and `track`.
#pragma once

#include "harness/cli/input.h"
#include "harness/plan/plan.h"

// clang-format off
#define BENCH_OPTIONS                                                                \
    {"variants", 'v', "A,B", "variants, .rules files, peers, or `all`"},             \
    {"programs", 'p', "P,Q", "programs of the suite, shipped names or files"},       \
    {"sizes", 0, "N,M", "the sizes of every program"},                               \
    {"baseline", 0, "VARIANT", "what speedups are against (default classic)"},       \
    {"rounds", 0, "N", "take exactly this many rounds; with --budget, at least"},    \
    {"budget", 0, "SECONDS", "add rounds to a program and size for this long"},      \
    {"metric", 0, METRIC_CHOICES, "wall time, or instructions under callgrind"},     \
    {"timeout", 0, "SECONDS", "the limit on one sample"},                            \
    {"seed", 0, "N", "of the order of the variants in each round"},                  \
    {"machine", 0, "NAME", "record this in place of the machine's own id"},          \
    {"peers", 0, "FILE", "declare more peers"},                                      \
    {"well-typed", 0, NULL, "judge rule sets as `prove --well-typed` does"},         \
    DIALECT_OPTION,                                                                  \
    {"normal-form", 0, NULL, "time normalisation, and check it against X.nf.lam"}
// clang-format on

// Takes out the variables that would change the samples' heap policy, and says so.
void bench_clean_environment(void);

PlanOptions bench_plan_options(const Arguments *arguments);

// The suite `named`, or if that is NULL the shipped one called `usual`.
Suite *bench_suite(const char *named, const char *usual, const PlanOptions *options);

// A suite's settings as the options change them. An `interleaved` run has two sides.
Settings bench_settings(const Arguments *arguments, Settings settings, Metric metric,
                        bool interleaved);
