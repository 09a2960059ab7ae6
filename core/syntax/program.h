// From text to terms. Bad input fails with STATUS_INPUT and a located message.
#pragma once

#include "core/syntax/dialect.h"
#include "core/syntax/lines.h"
#include "core/syntax/source.h"
#include "core/syntax/term.h"

typedef enum {
    FREE_REFUSED,
    FREE_OFFERED, // refused, with a word on --open
    FREE_ALLOWED,
} FreeVariables;

// One term, or those of a lambda-n-ways file that has one on each line. If the file could be
// either, a warning goes to standard error.
NumberedTerms program_parse_terms(const Source *source, Dialect dialect,
                                  FreeVariables free_variables);

// Terms as one program: the only one, or the list of them all.
const Term *program_of_terms(const Terms *terms);

// The whole text as one closed program.
const Term *program_parse(const Source *source, Dialect dialect);

// The same for a string in our own syntax.
const Term *program_from_string(const char *text);
