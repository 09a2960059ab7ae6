// What `report --name` and `--no-intervals` change in every table, legend and finding. Variants
// keep their own names in all else: in results, selections, styles and the keys of macros.
#pragma once

#include <stdbool.h>

#include "core/support/vector.h"

typedef struct {
    Strings variants;
    Strings names; // one for each of `variants`
    bool omits_intervals;
} Wording;

// Empty unless a command sets it.
extern Wording wording;

// The name to show. That of `c2` also stands in `c2:host=java`, unless that has its own.
const char *variant_shown(const char *variant);
