// One text for all the normal forms that differ only in the names of bound variables. These terms
// bind by abstractions alone.
#pragma once

#include "core/syntax/term.h"

// The variable of an abstraction that has `level` others around it: x0, x1, ...
const Term *canonical_variable(size_t level);

// A closed term with those variables, as in `\x0.\x1.x0 x1`. The text parses in our own syntax, and
// that of a λ-term in every dialect.
const char *canonical_text(const Term *term);

// The term with every `\x. e x` as `e`, where x is not in e. A β-normal form stays one.
const Term *eta_reduced(const Term *term);

// The first `let`, `let rec` or applied abstraction in `term`, or NULL if it is a normal form.
const Term *first_redex(const Term *term);
