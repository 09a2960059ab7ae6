// From syntax to nodes. Expressions, bodies and libraries hold one another, so the files that
// expand them share this header:
//
//     expand.c     expressions, and the table of keywords
//     derived.c    let and its kin, cond, case and quasiquote
//     body.c       definitions, in a body and at the top level, and records
//     libraries.c  import and define-library
#pragma once

#include "core/front/scheme/expand/environment.h"
#include "core/front/scheme/expand/macros.h"

// expand.c

const Keyword *keyword_named(const char *name);

// Applies macros until `*form` is no use of one. Gives its keyword, after checking its length, or
// NULL if it is a call, a variable or a constant.
const Keyword *expand_head(Environment environment, const Syntax **form);

Node *expand(Environment environment, const Syntax *form);

// Of the items of `list` from `start` on.
Node *expand_sequence(Environment environment, const Syntax *list, size_t start);

// The body is the items of `form` from `start` on.
Node *expand_procedure(Environment environment, const Syntax *formals, const Syntax *form,
                       size_t start);

const Macro *expand_transformer(Environment environment, const Syntax *form);

// derived.c

typedef Node *Expansion(Environment environment, const Syntax *form);
Expansion expand_let, expand_let_star, expand_letrec, expand_and, expand_or, expand_cond,
    expand_case, expand_quasiquote;

// body.c

// What `begin`, `include` or `cond-expand` stands for. False for any other keyword.
bool splices(Environment environment, const Keyword *keyword, const Syntax *form, Forms *forms);

Node *expand_body(Environment environment, const Syntax *form, size_t start);

// Adds them to the expander's forms.
void expand_top_level(Library *library, Forms forms);

// Of (define NAME VALUE) or (define (NAME FORMAL...) BODY...), the name, and a form for the value.
const Syntax *definition_parts(Environment environment, const Syntax *form, const Syntax **value);

// libraries.c

void import_libraries(Library *importer, const Syntax *form);
