// The PROGRAM and ARGs of a command line.
#pragma once

#include "core/front/program.h"
#include "harness/check/reference/failure.h"
#include "harness/cli/command.h"

#define DIALECT_OPTION \
    { "dialect", 0, "varelim|lambda-n-ways|ait|scheme", "the syntax that programs are written in" }
#define EXPRESSION_OPTION \
    { "expression", 'e', "EXPR", "take EXPR as the program" }
#define VARIANT_OPTION \
    { "variant", 'v', "VARIANT", "a name from `list` or a .rules file (default c2)" }

#define DEFAULT_VARIANT "c2"

// By value, many a term does not reach its normal form.
#define DEFAULT_NORMALISER "sestoft"

// A term of the program, from -e or the first operand, applied to the other operands.
typedef struct {
    const Term *term;
    WrittenTerms parts; // the program's term, then each operand
    size_t line;        // in a file of many terms; otherwise 0
    bool is_whole;      // a whole program: the other operands are its command line
} Input;

typedef VECTOR(Input) Inputs;

// At least one.
Inputs input_terms(const Arguments *arguments, FreeVariables free_variables);

// All of them as one closed program: see program_of_terms.
const Term *input_program(const Arguments *arguments);

// Why the variant does not run `term`, or does not give its normal form; NULL if it does.
const char *input_refusal(const Variant *variant, const Term *term, bool normalises);

// Writes to standard error the message of `outcome`, then `report`, then which term of many has
// failed. `input` may be NULL.
void input_report_failure(const Input *input, const Outcome *outcome, const char *report);
