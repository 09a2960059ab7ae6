// Patterns. They have no names: the arm of a `match` names its variables, from left to right.
#pragma once

#include "core/library/data.h"

typedef enum { PATTERN_WILDCARD, PATTERN_VARIABLE, PATTERN_HEAD } PatternKind;

typedef struct Pattern Pattern;
typedef VECTOR(const Pattern *) Patterns;

struct Pattern {
    PatternKind kind;
    uint32_t offset;
    Value head;     // a literal, a constructor's tag, or for `cons` any pair
    Patterns parts; // one for each field
};

Value head_of_cons(void);
size_t head_arity(Value head);

size_t pattern_variable_count(const Pattern *pattern);

// As a program writes it. It takes one of `*names` for each variable; with NULL each is `_`.
void pattern_print(Text *out, const Pattern *pattern, const Name **names);
