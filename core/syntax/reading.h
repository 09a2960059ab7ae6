// What a front end is asked, and what it answers.
#pragma once

#include "core/support/source.h"
#include "core/syntax/term.h"

typedef enum {
    FREE_REFUSED,
    FREE_OFFERED, // refused, with a word on --open
    FREE_ALLOWED,
} FreeVariables;

typedef struct {
    const Term *term;
    size_t line; // on which it starts
} NumberedTerm;

typedef VECTOR(NumberedTerm) NumberedTerms;

typedef struct {
    const Source *source;
    FreeVariables free_variables;
    NumberedTerms terms; // the answer: at least one
    Strings warnings;    // for standard error, if the reading succeeds
} Reading;

// Fills in the answer, or fails with STATUS_INPUT and a located message.
typedef void FrontEnd(Reading *reading);
