// Normalisation by evaluation, for every evaluator at once. A function's normal form is found by
// applying it to a neutral value: a variable, or something that a variable keeps from reducing.
//
// To an evaluator a neutral value is a host function like any other, so it needs no case of its
// own and costs other runs nothing. A lazy evaluator forces the operand, which loses no normal
// form: it applies a neutral value only on its way to one, and the operand is then part of that.
#pragma once

#include "core/syntax/term.h"

// A pure term, made to take neutral values where it uses a host function, `if` or `begin`.
const Term *neutral_term(const Term *term);

// The normal form of the value of such a term, or of what it gives when applied. If there is none,
// this runs until a limit is reached.
const Term *neutral_read_back(Value value);
