// The machine that a run measures.
#pragma once

#include "harness/results/results.h"

Machine machine_describe(Metric metric);

// The numbers that identify the first processor in the text of /proc/cpuinfo; NULL if it has none.
const char *machine_generation(const char *cpuinfo);

// The least limit on processor time, in thousandths of a core, of the cgroups that `membership`
// (the text of /proc/self/cgroup) names under `root` and of those above them; 0 if there is none.
int64_t machine_quota(const char *root, const char *membership);
