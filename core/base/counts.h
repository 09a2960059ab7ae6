// Deterministic counts of what a run does.
//
// core/ and variants/ are compiled twice. COUNT is nothing in `varelim`, which is what gets timed,
// and an increment in `varelim-counting`, to which `run --stats` and the harness turn for counts.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t applications; // of a function value to one argument; `apply` counts its own
    uint64_t bytes_allocated;
    uint64_t beta;        // bindings made: a let counts one, a synthetic abstraction none
    uint64_t transitions; // of a machine
} Counts;

extern Counts counts;

// Whether this executable counts.
extern const bool counts_enabled;

#ifdef VARELIM_COUNTING
#define COUNT_BY(field, amount) ((void)(counts.field += (amount)))
#else
#define COUNT_BY(field, amount) ((void)sizeof(counts.field + (amount)))
#endif

#define COUNT(field) COUNT_BY(field, 1)
