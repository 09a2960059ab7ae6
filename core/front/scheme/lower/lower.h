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

#include "core/front/scheme/expand/environment.h"
#include "core/front/scheme/lower/places.h"
#include "core/library/scheme/run.h"

// Starts as {expander}, and lasts as long as that.
typedef struct {
    Expander *expander;
    PlaceNames names;
    Map adapted; // one more than each count of arguments that has its adapter

    // What runs before the program's own forms, in this order.
    Block functions;
    Block procedures;
    Block values;

    Literals literals;
    Positions unknown_counts; // of the arguments of calls whose callee is not known
    bool has_rest_procedures; // as values
    bool recovers;            // see scheme_session_recover
} Lowering;

// Of a node that is analysed.
const Term *lower_node(Lowering *lowering, const Node *node);

// Defines the variable, or with NULL drops the value.
void bind_part(Lowering *lowering, Block *block, Variable *variable, const Node *value);

// A global gets its places where it is first needed, and a standard one its code too.
Place function_place(Lowering *lowering, const Variable *variable, Lambda *clause);
Place value_place(Lowering *lowering, Variable *variable);

bool is_unbound(const Variable *variable);
