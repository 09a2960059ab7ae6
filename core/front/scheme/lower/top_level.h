// A program as one term: what it reaches of the prelude, and then its own forms.
#pragma once

#include "core/front/scheme/lower/lower.h"

// Of the expander's forms, once they are analysed. The value of a whole program is its exit code,
// and that of a script is that of its last form.
const Term *lower_forms(Lowering *lowering);
