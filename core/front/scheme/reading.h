// Scheme as a front end: docs/scheme.md has the language.
//
//     text ─read─▶ syntax ─expand─▶ nodes ─analyse─▶ nodes ─lower─▶ term
#pragma once

#include "core/syntax/reading.h"

// A whole program. The term's value is its exit code.
FrontEnd scheme_read;

// Scripts, each of which sees what the earlier ones have defined, and may define it again. The
// value of a script's term is that of its last form. Each term that is read must be run, in their
// order, and on the store that the earlier ones have left.
typedef struct SchemeSession SchemeSession;
SchemeSession *scheme_session_new(void);
const Term *scheme_read_script(SchemeSession *session, const Source *source);

// Makes the next script begin by leaving the handlers and winds in which a failure has ended.
void scheme_session_recover(SchemeSession *session);

// Whether the text starts as Scheme programs do: with a comment or a standard name in parentheses.
bool scheme_resembles(const Source *source);

// Whether the term comes from Scheme, and so means nothing unless it runs by value.
bool term_is_scheme(const Term *term);

// For the calls that led to an error: "a call of `f`", of the form at `offset`.
const char *scheme_describe_call(const Source *source, size_t offset);
