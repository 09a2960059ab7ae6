// The order in which a body binds its variables, after Ghuloum and Dybvig, "Fixing letrec
// (reloaded)". Its parts depend on those that they name, and each that is no procedure on the one
// before. A strongly connected component of procedures is then a `let rec`, and any other part a
// `let`. Only a value that takes part in a cycle needs a box.
//
// Variables in scope cost every evaluator, so two kinds live in references instead: those of a body
// that runs at most once, and procedures that name no local variable. A named let stays as it is.
#pragma once

#include "core/front/scheme/expand/node.h"

typedef struct Part {
    struct Body *body;
    size_t position;
    Positions needs;
    Variables outer; // the local variables from outside the body that it names
    // For the search for components.
    size_t visit;
    size_t lowest;
    size_t component; // from 1, once it is found
} Part;

typedef struct Body {
    Part **parts;
    size_t current; // the part that the analysis is in
    bool hoists;
} Body;

// Those that hoist their procedures. Few enough to tell each of every use of a variable.
typedef struct {
    Body *items[4];
    size_t count;
} OpenBodies;

typedef enum { PLACE_LOCALLY, HOIST_CLOSED, PLACE_GLOBALLY } Placing;

void order_open(OpenBodies *open, Node *node, Placing placing);
void order_note_use(const OpenBodies *open, Variable *variable);

typedef struct {
    Positions positions; // ascending
    bool is_recursive;
} Component;

typedef VECTOR(Component) Components;

// Of all parts but the result, each after those that it needs. `is_procedure` has one for each.
Components order_components(const Node *body, const bool *is_procedure);

// Whether the procedures of a component name only each other and globals.
bool order_is_closed(const Node *body, const Component *component);
