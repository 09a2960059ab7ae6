// From nodes to terms, with no new kind of term.
//
//     (define x e) at the top level       x := e
//     a variable that set! assigns        a box, unless it is such a reference
//     (lambda (a b) e)                    scm_procedure FORMALS (\a b. e)
//     (f a b), where f is known           f a b
//     (f a b)                             scm_callee2 f a b
//     (if t a b)                          if scm_truth t then a else b
//
// A known procedure has two places: `f` for its function, and `f'` for the procedure, if that is
// used as a value. A test that is known to be a boolean needs no `scm_truth`.
#pragma once

#include "core/front/scheme/environment.h"

typedef struct Lowering Lowering;

Lowering *lowering_new(Expander *expander);

// Of the expander's forms, once they are analysed. The value of a whole program is its exit code,
// and that of a script is that of its last form.
const Term *lower_forms(Lowering *lowering);
