// Deterministic counts of what a run does.
//
// core/ and variants/ are compiled twice. COUNT is nothing in `varelim`, which is what gets timed,
// and an increment in `varelim-counting`, to which `run --stats` and the harness turn for counts.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "core/support/vector.h"

typedef struct {
    uint64_t applications; // of a function value to one argument; `apply` counts its own
    uint64_t bytes_allocated;
    uint64_t beta;        // bindings made: a let counts one, a synthetic abstraction none
    uint64_t transitions; // of a machine
} Counts;

extern Counts counts;

// Whether this executable counts.
extern const bool counts_enabled;

// A count with a name known only at run time, such as ("rule", "s") or ("entries", "K").
typedef struct {
    const char *group;
    const char *name;
    uint64_t count;
} Tally;

// The same Tally for the same names, for ever. Tallies made at load time work in both executables.
Tally *tally_named(const char *group, const char *name);
const Vector *tally_all(void);

// Sets `counts` and every tally to zero.
void counts_reset(void);

#ifdef VARELIM_COUNTING
#define COUNT_BY(field, amount) ((void)(counts.field += (amount)))
#define COUNT_ENTRY(combinator_name)                                 \
    do {                                                             \
        static Tally *entry_tally;                                   \
        if (!entry_tally)                                            \
            entry_tally = tally_named("entries", (combinator_name)); \
        entry_tally->count++;                                        \
    } while (0)
#else
#define COUNT_BY(field, amount) ((void)sizeof(counts.field + (amount)))
#define COUNT_ENTRY(combinator_name) ((void)0)
#endif

#define COUNT(field) COUNT_BY(field, 1)
