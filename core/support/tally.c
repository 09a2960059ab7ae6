#include "core/support/tally.h"

#include "core/base/heap.h"
#include "core/base/limits.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "core/support/text.h"

static Tallies tallies;
static Map tally_by_name;

Tally *tally_named(const char *group, const char *name) {
    uint64_t allocated = counts.bytes_allocated; // book-keeping is not the program's allocation
    limits_hold();
    Name key = name_of(string_format("%s %s", group, name));
    Tally *tally = (Tally *)map_get(&tally_by_name, key);
    if (!tally) {
        tally = NEW(Tally, .group = name_of(group), .name = name_of(name));
        map_put(&tally_by_name, key, (intptr_t)tally);
        vector_push(&tallies, tally);
    }
    limits_release();
    counts.bytes_allocated = allocated;
    return tally;
}

const Tallies *tally_all(void) {
    return &tallies;
}

void counts_reset(void) {
    counts = (Counts){0};
    for (size_t i = 0; i < tallies.count; i++)
        tallies.items[i]->count = 0;
}
