// Counts whose names are known only at run time, such as ("rule", "s") or ("entries", "K").
#pragma once

#include "core/base/counts.h"
#include "core/support/vector.h"

typedef struct {
    const char *group;
    const char *name;
    uint64_t count;
} Tally;

typedef VECTOR(Tally *) Tallies;

// The same Tally for the same names, for ever. Tallies made at load time work in both executables.
Tally *tally_named(const char *group, const char *name);
const Tallies *tally_all(void);

// Sets `counts` and every tally to zero.
void counts_reset(void);

#ifdef VARELIM_COUNTING
#define COUNT_ENTRY(combinator_name)                                 \
    do {                                                             \
        static Tally *entry_tally;                                   \
        if (!entry_tally)                                            \
            entry_tally = tally_named("entries", (combinator_name)); \
        entry_tally->count++;                                        \
    } while (0)
#else
#define COUNT_ENTRY(combinator_name) ((void)0)
#endif
