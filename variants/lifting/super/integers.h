// What is known to be an integer at a point of the generated C.
//
// A primitive checks `left & right`, from which the C compiler learns nothing about either, and it
// does not see that a sum is an integer. So the generator keeps track and tells it, in the very
// words of the primitive's check, which the compiler then drops.
#pragma once

#include "variants/lifting/lifted/lifted.h"

typedef struct {
    Variables learned; // oldest first
    Map known;
} Integers;

bool integers_have(const Integers *integers, Operand operand);

void integers_add(Integers *integers, Variable *variable);

// Takes note of what holds once `instruction` has run.
void integers_learn(Integers *integers, const Instruction *instruction);

// Keeps what was learned first, on leaving the code in which the rest holds.
void integers_forget(Integers *integers, size_t kept);

// Whether `host` fails on an integer and anything else.
bool host_wants_integers(HostId host);

// For generated code: fails as `host` does on two operands of which just one is an integer.
RAISES integers_refuse(HostId host, Value left, Value right);
