// The standard names. Each is a keyword, a primitive, or a definition in prelude/, which is read
// and expanded only if the program reaches it.
#pragma once

#include "core/front/scheme/expand/environment.h"

// With an empty program that sees every standard name.
Expander *expander_new(void);

// Gives a standard variable its value, unless it has one. No local scope may be open.
void prelude_expand(Expander *expander, Variable *variable);
