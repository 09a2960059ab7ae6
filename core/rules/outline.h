// A rule's pattern as a term of the source language: enough to make programs that it matches.
#pragma once

#include "core/support/vector.h"
#include "core/syntax/term.h"

// What a free name in a pattern stands for. Each value is the first letter of such names.
typedef enum {
    META_TERM = 'e',     // any term
    META_ATOM = 'c',     // a constant, or a variable that the pattern does not bind
    META_CONSTANT = 'k', // a constant
    META_UNBOUND = 'u',  // a term that is no abstraction and has no variable of the pattern free
    META_CLOSED = 'm',   // a term in which no variable at all is free
} MetaClass;

typedef struct {
    Name name;
    MetaClass class;
    Strings excluded; // the Names that a `not in` condition keeps out of it
} Metavariable;

typedef VECTOR(Metavariable *) Metavariables;

typedef struct {
    const char *name;        // each firing adds to tally_named("rule", name), at load
    const char *declaration; // the family that it came from, or else its name; :without= takes both
    // An abstraction in the source language (so with TERM_IF), whose binders all differ and whose
    // free variables are the metavariables. A combinator in it is replaced by its definition.
    const Term *pattern;
    Metavariables metavariables;
} RuleOutline;

typedef VECTOR(const RuleOutline *) RuleOutlines;

typedef struct {
    RuleOutlines rules;   // in the order tried, less those that :without= removes
    const char *pre_eval; // the mode in force: "off", "hand" or "auto"
} RuleListing;
