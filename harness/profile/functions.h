// The names that a program gives its functions.
#pragma once

#include "core/support/source.h"
#include "core/syntax/term.h"

// The name that `parent`, a purified term, gives to its child at `position`, or NULL.
Name function_name_given(const Term *parent, size_t position);

// Whether the name of `parent` is that of its child too: a library function wraps a procedure.
bool function_name_passes(const Term *parent, size_t position);

// How Scheme's `source` spells, near `offset`, the variable that was lowered to `name`. NULL if it
// does not, since a macro made the variable up.
const char *function_spelling(const Source *source, size_t offset, Name name);
