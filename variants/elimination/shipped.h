// The rule sets that `make` compiles into the executable: one for each file of variants/rules/.
#pragma once

#include "core/base/start.h"
#include "core/rules/rule_set.h"
#include "variants/elimination/native_combinator.h"

typedef struct {
    const char *name;
    const char *summary;
    const char *text; // so that the rules always agree with the native code
    bool by_need;
    // By Calls; NULL for one that `make` leaves to run time.
    const NativeCombinator *tables[CALLS_COUNT];
} ShippedSet;

// Registers the set as a variant. The heap has not started yet.
void rule_set_ship(const ShippedSet *shipped);
