// Terms for the variants that take only pure programs.
#pragma once

#include "core/syntax/term.h"

// A pure term of much the same shape and type. A read of a reference becomes a failure, which shows
// whether a variant evaluates what it should leave alone.
const Term *term_without_effects(const Term *term);

// Whether no η-reduction can change the result of this closed, pure term, which is data. No is
// safe.
bool term_hides_eta(const Term *term);
