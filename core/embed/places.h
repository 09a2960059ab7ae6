// Where a script failed. Evaluators keep no places, and a script that calls the program's functions
// cannot be run again to find one. So a script notes its own, by an identity function around the
// last operand of each call: `f a (at_place k b)`.
//
// Code outside functions runs once, and is always marked. For a failure inside a function, that
// gives the call that led there, and the message names an operation whose uses can be listed.
#pragma once

#include "core/support/source.h"
#include "core/syntax/term.h"

enum { SCRIPTS_KEPT = 256 };

typedef struct Script Script;

// The running ones, and the latest of those that have functions.
typedef struct {
    const Script *kept[SCRIPTS_KEPT];
    size_t count;
} Scripts;

// The last mark that was passed, or 0.
extern uint64_t places_latest __attribute__((visibility("hidden")));

// Adds a script, and returns its marked term.
const Term *places_mark(Scripts *scripts, const Source *source, const Term *term, bool everywhere);

// When the latest script has ended: forgets it, if no code of it can run again.
void places_forget_spent(Scripts *scripts, size_t count);

// Lines for the user, each after a line end.
const char *places_report(const Scripts *scripts, const Outcome *outcome);
