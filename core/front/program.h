// From text to terms. Bad input fails with STATUS_INPUT and a located message.
#pragma once

#include "core/syntax/reading.h"

// Identifier, name for --dialect, front end.
#define DIALECTS(X)                                    \
    X(VARELIM, "varelim", lam_read)                    \
    X(LAMBDA_N_WAYS, "lambda-n-ways", lam_read_n_ways) \
    X(AIT, "ait", lam_read_ait)

typedef enum {
#define X(identifier, ...) DIALECT_##identifier,
    DIALECTS(X)
#undef X
        DIALECT_COUNT
} Dialect;

const char *dialect_name(Dialect dialect);

// NULL means our own. An unknown name fails.
Dialect dialect_named(const char *name);

// One term, or those of a lambda-n-ways file that has one on each line. Warnings go to standard
// error.
NumberedTerms program_parse_terms(const Source *source, Dialect dialect,
                                  FreeVariables free_variables);

// Terms as one program: the only one, or the list of them all.
const Term *program_of_terms(const Terms *terms);

// The whole text as one closed program.
const Term *program_parse(const Source *source, Dialect dialect);

// The same for a string in our own syntax.
const Term *program_from_string(const char *text);
