// A constant as a word of code, and which constants a host has.
#pragma once

#include "core/syntax/term.h"
#include "harness/emit/language.h"

// `12`, `cons`, `GET:tag`, `fn:max`, `new:2`, `float:0.5`, `string:a%20b`, or `tag:` or `only:` and
// a constructor. One that the language lacks fails with STATUS_INPUT.
const char *constant_word(const Language *language, Value constant);

// The message of that failure for the first such constant of `term`, or NULL if it has none.
const char *constants_refusal(const Language *language, const Term *term);
