// Pure terms: those without references, `escape` and host functions with HOST_EFFECT, such as
// `print`. Failing and looping are not effects.
#pragma once

#include "core/syntax/term.h"

// The first part of a source term that makes it impure, or NULL.
const Term *term_effect(const Term *term);

// For what term_effect returns: "`print`", "the reference `r`", "`escape`".
const char *effect_describe(const Term *effect);
