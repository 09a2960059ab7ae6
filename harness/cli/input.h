// The PROGRAM and ARGs of a command line.
#pragma once

#include "core/syntax/program.h"
#include "harness/cli/command.h"

#define DIALECT_OPTION \
    { "dialect", 0, "varelim|lambda-n-ways|ait", "the syntax that programs are written in" }
#define EXPRESSION_OPTION \
    { "expression", 'e', "EXPR", "take EXPR as the program" }
#define VARIANT_OPTION \
    { "variant", 'v', "VARIANT", "a name from `list` or a .rules file (default c2)" }

#define DEFAULT_VARIANT "c2"

// The program, from -e or the first operand, applied to the other operands.
const Term *input_program(const Arguments *arguments);
