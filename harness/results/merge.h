// Joining results files. Each program and size comes whole from one file, with that file's machine,
// so no ratio spans two machines.
#pragma once

#include "harness/results/results.h"

typedef struct {
    const char *path; // for messages
    const Results *results;
} MergePart;

typedef VECTOR(const MergePart *) MergeParts;

// `parts` is not empty. Fails with STATUS_INPUT at the first conflict.
// What the result lacks, such as a shard, is added to `cautions` and to its warnings.
Results *merge_results(const MergeParts *parts, Strings *cautions);
