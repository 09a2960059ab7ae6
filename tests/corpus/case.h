// A file of the corpus: a program, and in its comments what it must do (see docs/check.md).
#pragma once

#include "core/registry.h"
#include "harness/check/reference/behaviour.h"

// -- key (condition, condition): text
typedef struct {
    const char *key;
    Strings conditions;
    const char *text;
} Directive;

typedef VECTOR(const Directive *) Directives;

typedef struct {
    const char *name;
    const Term *program;
    Directives directives; // in the order of the file
} Case;

typedef VECTOR(const Case *) Cases;

// What a case asks of one evaluator.
typedef struct {
    const char *value;  // printed, or NULL if the run must fail
    const char *error;  // the start of the message
    const char *output; // every line with its newline
    const char *skip;   // the reason not to run the case, or NULL
    bool is_large;      // its translation may be too large to make
    bool is_long;       // it allocates too much for the most frequent collections
    size_t stack_bytes; // all that the run may use, or 0
} Expectation;

// Fails on a directive that it does not know, and on a case that expects nothing.
Cases case_read_all(void);

Expectation case_expectation(const Case *example, const Evaluator *evaluator);
bool expectation_met(const Expectation *expected, const Behaviour *actual);
