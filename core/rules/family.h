// The `family` declaration: a rule for each way of passing variables to components.
#pragma once

#include "core/rules/rule_set.h"

typedef struct {
    Range variables;
    Range components;
    bool selective; // without the members that pass every variable to every component
} Family;

// A family has 2^(variables * components) members of each size.
enum { MAX_FAMILY_CELLS = 12 };

// range = integer ("to" integer)?, of at least `least` of what `counted` names
Range range_read(Lexer *lexer, const char *counted, size_t least);

// The rest of a `family` declaration.
Family family_read(Lexer *lexer, Place place);

// Defines the combinators, and returns the rules, not yet compiled.
Rules family_expand(RuleSet *set, Name name, const Family *family, Place place);
