// The verdicts on a set of rules: one for each rule, family or schema as it was declared.
#pragma once

#include "harness/check/verdict.h"
#include "harness/prove/refute.h"

// A set has the last of these that one of its rules has.
typedef enum { SOUNDNESS_PROVED, SOUNDNESS_UNKNOWN, SOUNDNESS_REFUTED } Soundness;

// "proved", "unknown", "refuted".
const char *soundness_name(Soundness soundness);
int soundness_exit_code(Soundness soundness);

typedef struct {
    Name name;
    Soundness soundness;
    size_t first; // of its members, among the rules in force
    size_t members;
    Proofs proofs;          // of the members in order; they stop early once several have failed
    const Rule *member;     // the one that `reason` is about
    const char *reason;     // why it is refuted, where the proof stopped, or what it relies on
    const char *warning;    // or NULL
    bool uses_eta;          // in the proof of a member; the warning then says so
    bool needs_types;       // the proof of a member holds only if it is well-typed
    const char *hint;       // if --well-typed would prove it; else NULL
    Finding counterexample; // if it is refuted
} Judgement;

typedef struct {
    Soundness soundness;
    const Algorithm *algorithm;
    VECTOR(Judgement *) judgements;
    const char *extent; // of the equations of a translation in C, or NULL
    bool well_typed;    // as in the options
    bool needs_types;   // one of the judgements does
} Judgements;

typedef struct {
    bool keep_cases;
    bool stop_when_refuted; // the rules that are left are unknown
    bool show_progress;     // on standard error
    bool well_typed;        // the sides need be alike only where the left one ends in no type error
} JudgeOptions;

// Whether `variant` has equations, or a rule file defines it and it runs as a prover assumes: by
// need, or by value from left to right with escape functions that expire.
bool soundness_applies(const Variant *variant);

// Of such a variant, which need only be parsed: the C compiler runs only to confirm a
// counterexample.
Judgements soundness_judge(const Variant *variant, JudgeOptions options);

// The verdict on the whole set. It never fails: any other variant is unknown.
Soundness soundness_of(const Variant *variant);

// The same with a choice of `well_typed`, and whether the verdict rests on that.
Soundness soundness_assuming(const Variant *variant, bool well_typed, bool *needs_types);

// NULL for any other variant.
const Proven *soundness_for_check(const Variant *variant, bool well_typed);
