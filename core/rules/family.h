// The `family` declaration: a rule for each way of passing variables to components.
#pragma once

#include "core/rules/rule_set.h"

typedef struct {
    size_t least;
    size_t most;
} Range;

typedef struct {
    Range variables;
    Range components;
    bool selective; // without the members that pass every variable to every component
} Family;

// A family has 2^(variables * components) members of each size.
enum { MAX_FAMILY_CELLS = 12 };

// Defines the combinators, and returns the rules, not yet compiled.
Rules family_expand(RuleSet *set, Name name, const Family *family, Place place);
