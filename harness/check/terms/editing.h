// Making one term from another. Binders are ignored: capture does no harm where every term is
// judged afresh.
#pragma once

#include "core/syntax/term.h"

bool term_is_closed(const Term *term);

// Replaces the node at `position` in preorder or, if that is negative, all that equal `old`.
const Term *term_replace(const Term *term, const Term *old, const Term *new, long position);

const Term *term_substitute(const Term *body, Name name, const Term *value);
