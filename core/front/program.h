// From text to terms. Bad input fails with STATUS_INPUT and a located message.
#pragma once

#include "core/syntax/reading.h"

// Identifier, name for --dialect, front end, the endings of its files, and whether it is for whole
// programs: those that take no argument, print what they want to, and give an exit code.
#define DIALECTS(X)                                               \
    X(VARELIM, "varelim", lam_read, ".lam", false)                \
    X(LAMBDA_N_WAYS, "lambda-n-ways", lam_read_n_ways, "", false) \
    X(AIT, "ait", lam_read_ait, "", false)                        \
    X(SCHEME, "scheme", scheme_read, ".scm .ss .sc", true)

typedef enum {
#define X(identifier, ...) DIALECT_##identifier,
    DIALECTS(X)
#undef X
        DIALECT_COUNT
} Dialect;

const char *dialect_name(Dialect dialect);

// NULL means our own. An unknown name fails.
Dialect dialect_named(const char *name);

// By the ending, in any case. Our own if no dialect has it.
Dialect dialect_of_path(const char *path);

bool dialect_is_whole_program(Dialect dialect);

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
