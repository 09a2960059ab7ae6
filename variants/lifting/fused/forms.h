// What a node means, in the keys by which a member of families.table is chosen.
#pragma once

#include "variants/lifting/fused/members.h"

// The form of the operand at `position`, which the member knows as a0 or a1 by its `side`. This
// stores the operand where such a member reads it.
Form place_operand(Node *node, size_t position, size_t side);

// Stores all the operands where QUICKLY reads them. False unless they are variables and constants,
// of which the lifting leaves one at most.
bool place_plain_operands(Node *node);

typedef struct {
    HostId host;
    bool exchanged;
    bool inverted;
} Normalised;

// On integers, every comparison is < or == with its operands exchanged or its result inverted.
Normalised normalised(HostId host);

UnaryTest expectation_of(const Node *node);
bool returns_constant(const Node *node);

// What holds where a BRANCH on two operands goes on to the next node.
typedef struct {
    HostId host; // NO_HOST for any other node, and if no member can test it
    Form left;
    Form right;
} Relation;

Relation place_relation(Node *node);

Callee callee_form(const Node *call);
