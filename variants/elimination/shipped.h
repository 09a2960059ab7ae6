// The rule sets that `make` compiles into the executable: one for each file of variants/rules/.
#pragma once

#include "core/evaluator.h"
#include "variants/elimination/stages.h"

typedef struct ShippedSet {
    const char *name;
    const char *summary;
    const char *text; // so that the rules always agree with the native code
    const EntryClosure *entries;
    // For rule_variant.c.
    Evaluator evaluator;
    struct ShippedSet *next;
} ShippedSet;

// Registers the set as a variant. The heap has not started yet.
void rule_set_ship(ShippedSet *shipped);
