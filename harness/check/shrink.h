// Makes a counterexample small.
#pragma once

#include "harness/check/search.h"

// A difference on a term that no single step simplifies further. Its trial is NULL if `term` shows
// no difference when it is loaded alone.
Finding shrink(const Subject *subject, const Term *term);
