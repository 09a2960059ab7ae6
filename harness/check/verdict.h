// The check of one variant, from its first term to the words of its result.
#pragma once

#include "harness/check/stages.h"

// What the prover has found out about a set of rules.
typedef struct {
    const bool *proved; // for each rule in force
    Strings warnings;
    const char *refuted; // the name of a rule, or NULL; then the two below are set
    const char *reason;
    Finding counterexample;
    const char *hint; // or NULL
} Proven;

typedef enum {
    CHECK_AGREED,
    CHECK_DIFFERED,
    CHECK_INCOMPLETE, // it agreed, but a rule that the prover left unknown never fired
} CheckResult;

// Adds the result to `out`. `proven` may be NULL.
CheckResult check_with_proofs(const Variant *variant, const Proven *proven, Budget budget,
                              Text *out);

// Whether the variant agreed with the reference throughout.
bool check_variant(const Variant *variant, Budget budget, Text *out);

// The command that shows a difference, and both behaviours, each on a line after `indent`.
void check_describe_difference(Text *out, const char *indent, const Variant *variant,
                               const Finding *finding);
