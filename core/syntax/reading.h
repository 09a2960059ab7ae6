// What a front end is asked, and what it answers.
#pragma once

#include "core/support/source.h"
#include "core/syntax/term.h"

typedef enum {
    FREE_REFUSED,
    FREE_OFFERED, // refused, with a word on --open
    FREE_ALLOWED,
} FreeVariables;

// A text and those that it includes. The offsets of each go on from the end of the one before.
typedef VECTOR(const Source *) Sources;

// The offset of a term that no user has written.
#define OFFSET_NOWHERE UINT32_MAX

// NULL if there is none. `*offset` becomes one in that source.
const Source *source_holding(const Sources *sources, size_t *offset);
size_t sources_end(const Sources *sources);

typedef struct {
    const Term *term;
    size_t line;     // on which it starts
    Sources sources; // of a whole program; otherwise empty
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
