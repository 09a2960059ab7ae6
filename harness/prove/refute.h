// The search for a program on which a rule that was not proved goes wrong.
//
// It runs the rule among proved ones only, and on the definitions of their combinators, so neither
// another wrong rule nor the generated code can be the cause. Then the variant itself must differ
// too, with that rule fired.
#pragma once

#include "harness/check/search.h"
#include "harness/prove/proof.h"

typedef VECTOR(const Proof *) Proofs;

typedef struct {
    const Proof *proof; // of the rule that is wrong, or NULL if no program was found
    const Case *lead;   // the case that the program shows, as far as is known; may be NULL
    const Term *program;
    Finding on_variant; // its trial is NULL if only the rule alone goes wrong
} Refutation;

// `suspects` are rules of `algorithm` that were not proved, and `company` has those and the rules
// whose proof rests on no other. Fails if the variant cannot be compiled, or rewrites for ever. If
// `well_typed`, a program that ends in a type error refutes nothing.
Refutation refute(const Variant *variant, const Algorithm *algorithm, Rules company,
                  Proofs suspects, bool well_typed);
