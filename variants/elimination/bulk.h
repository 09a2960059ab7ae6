// Kiselyov's translation to bulk combinators, for `kiselyov` and `graph-kiselyov`.
#pragma once

#include "core/rules/tree.h"
#include "core/syntax/term.h"

typedef struct {
    // The value of I, of K, or of B, C or S for `count` variables.
    Value (*combinator)(char letter, size_t count);
    // The value of a combinator that need_lower has put in. Unused by value.
    Value (*construct)(Name name);
    bool by_value;
    bool lazy_weakening; // these two are sound by need only
    bool eta;
} BulkOptions;

// The code of a term that has only constants, variables, abstractions and applications. Fails with
// STATUS_TOO_LARGE. A free variable stays in the code, by name.
const Expr *bulk_translate(const Term *term, BulkOptions options);
