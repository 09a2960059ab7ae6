// For the tests of the rule language.
#pragma once

#include "core/rules/algorithm.h"
#include "tests/support/support.h"

// Writes mine.rules in the scratch folder, and returns its path.
const char *rules(const char *text);

// The set that `text` defines, with no C compiler involved.
Algorithm *algorithm_from(const char *text);

// Reading the file, or translating `\x. x 1` with it, fails at "line:column" for this cause.
void assert_refused(const char *text, const char *place, const char *cause);

// Each case is a program and its code.
void assert_codes(const char *variant, const char *const (*cases)[2]);
#define CODES(variant, ...) assert_codes(variant, (const char *const[][2]){__VA_ARGS__, {NULL}})
