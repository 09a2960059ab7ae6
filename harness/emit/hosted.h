// Variants with :host=, which run in a process of that language. This file makes them the
// registry's business; only a sample, which the host itself times, needs more.
#pragma once

#include "harness/emit/emit.h"

typedef enum { SIZE_NEVER, SIZE_IF_FUNCTION, SIZE_ALWAYS } TakesSize;

// All but the first two and the peak are of the run phase.
typedef struct {
    const char *value; // printed
    int64_t load_ns;
    int64_t run_ns;
    int64_t cpu_ns;
    int64_t collections;
    int64_t collection_ns;
    int64_t bytes_allocated;
    int64_t nursery_bytes;
    int64_t version; // 413 for OCaml 4.13, 1700 for Java 17
    int64_t peak_bytes;
} HostedRun;

// Why the variant's host cannot be run here; NULL if it can, or if the host is C.
const char *hosted_absence(const Variant *variant);

// Compiles the interpreter ahead of its first program.
void hosted_prepare(const Variant *variant);

// `code` is what variant_load gave. What the program prints goes to the file `output`, in the
// scratch folder unless it is absolute. A run that does not end well fails as it would in C. A host
// that cannot start fails with STATUS_INPUT, and a message that begins with HOST_NOT_STARTED.
#define HOST_NOT_STARTED "cannot start the host"
HostedRun hosted_run(const void *code, TakesSize takes_size, int64_t size, const char *output);
