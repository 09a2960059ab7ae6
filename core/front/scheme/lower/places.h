// Where a term keeps its values. Their names are those of .lam, and none hides another: `set-x!` is
// set_x_, and a second one set_x_'2.
#pragma once

#include "core/front/scheme/expand/node.h"
#include "core/front/scheme/lower/block.h"
#include "core/support/map.h"

// Starts as {0}.
typedef struct {
    Map globals;   // from a stem to how many references have it
    Map locals;    // the same for the variables in scope
    Strings stems; // of those variables
} PlaceNames;

// It is in scope until leave_scope is given a count of stems from before it.
Name local_name(PlaceNames *names, Name stem);
void leave_scope(PlaceNames *names, size_t stem_count);

Place new_place(PlaceNames *names, const Variable *variable, const char *suffix);

INLINE bool place_exists(Place place) {
    return place.reference || place.name;
}

const Term *read_place(Place place, uint32_t offset);
void fill_place(Block *block, Place place, const Term *value);
