// Makes a counterexample small.
#pragma once

#include "harness/check/search.h"

bool term_is_closed(const Term *term);

// It ignores binders: capture does no harm where every term is judged afresh.
const Term *term_substitute(const Term *body, Name name, const Term *value);

// A difference on a term that no single step simplifies further. Its trial is NULL if `term` shows
// no difference when it is loaded alone.
Finding shrink(const Subject *subject, const Term *term);
