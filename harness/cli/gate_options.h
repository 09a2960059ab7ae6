// The options of every command that gives the gate's verdict.
#pragma once

#include "harness/cli/command.h"
#include "harness/gate/comparison.h"

// clang-format off
#define THRESHOLD_OPTIONS                                      \
    {"threshold", 0, "PERCENT", "the rise that is tolerated"}, \
    {"time-threshold", 0, "PERCENT", "the same for times alone"}
#define GATE_OPTIONS \
    THRESHOLD_OPTIONS, {"gate", 0, "A,B", "also judge allocation, peak, code-size or load"}
// clang-format on

GateOptions gate_thresholds_of(const Arguments *arguments);
GateOptions gate_options_of(const Arguments *arguments);
