// syntax-rules.
#pragma once

#include "core/front/scheme/expand/environment.h"

typedef struct Macro Macro;

// `specification` is a (syntax-rules ...) form.
const Macro *macro_compile(Environment environment, const Syntax *specification);

// One step of expansion.
const Syntax *macro_apply(Environment environment, const Macro *macro, const Syntax *form);
