// Where a program failed. Evaluators keep no places, so that none pays for them: after a run-time
// error the reference evaluator runs the program again, silently and within bounds.
#pragma once

#include "core/evaluator.h"
#include "core/syntax/reading.h"

// A term as parsed, with its text.
typedef struct {
    const Source *source;
    const Term *term;
    Sources sources; // of a whole program, whose terms are in several or in none
} Written;

typedef VECTOR(Written) WrittenTerms;

typedef struct {
    const Source *source; // NULL if the place is not known
    size_t offset;
    // Lines for the user, each after a line end: the place and the calls that led there, or why
    // they are not known. May be empty.
    const char *report;
} FailurePlace;

// `program`, which is made of `parts`, has failed on `variant` with the run-time error `message`.
// The search takes a few seconds at most, and no more than `seconds` unless that is 0. It is a
// timed attempt, and so cannot be inside one.
FailurePlace failure_locate(const Variant *variant, const Term *program, const WrittenTerms *parts,
                            const char *message, double seconds);
